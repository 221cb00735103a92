/*
 * Turns a record into its image: see "Patches" in docs/spec/journal.md.
 *
 * The lists of a part are never held in RAM. A first pass finds where each ends, and cursors then read them side by
 * side. LZMA looks back on all that it has given, so compressed bytes are unpacked into the scratch area first.
 */
#include "internal.h"

#if WOM_JOURNAL

enum { STORED, LZMA2, DIFFERENCES };

#define CACHE_BYTES 16U

typedef struct {
    const wom_area *old;
    wom_area *out;
    uint32_t position;  /* in the old image */
    wom_cursor *source; /* the new bytes, or with differences the extra ones */
#if WOM_LZMA
    /* The dictionary. Its present range has `range_bytes`, and starts at these places in it and in the old image. */
    wom_cursor ranges;
    uint32_t ranges_at, dictionary_bytes, range_at, range_old, range_bytes;
    /* The difference form, what is left of its present step, and how far off the next change is. */
    wom_cursor steps, changes, extra;
    uint8_t caches[3][CACHE_BYTES];
    bool differences;
    uint32_t aligned, others, aligned_at, changes_left, gap;
#endif
} patch;

/* In RAM the new image may grow into the old one, whose bytes there are then lost. */
static void read_old(wom *m, const patch *p, uint32_t at, uint8_t *out, uint32_t count) {
    if (p->old->slot == NULL && at < p->old->length && p->old->bytes + at < p->out->bytes + p->out->length) {
        wom_fail(m, WOM_ERROR_ROOM);
    }
    wom_area_read(m, p->old, at, out, count);
}

#if WOM_LZMA
static void read_area(wom *m, void *source, uint32_t at, uint8_t *out, uint32_t count) {
    wom_area_read(m, source, at, out, count);
}

static void next_range(wom *m, patch *p) {
    p->range_at += p->range_bytes;
    p->range_old += p->range_bytes;
    p->range_old += wom_number(m, &p->ranges, p->old->length - p->range_old);
    p->range_bytes = wom_number(m, &p->ranges, p->old->length - p->range_old);
}

static void rewind_ranges(patch *p) {
    p->ranges.at = p->ranges_at;
    p->range_at = p->range_old = p->range_bytes = 0;
}

static void read_dictionary(wom *m, void *source, uint32_t at, uint8_t *out, uint32_t count) {
    patch *p = source;
    if (at > p->dictionary_bytes || count > p->dictionary_bytes - at) {
        wom_fail(m, WOM_ERROR_DAMAGED);
    }
    if (at < p->range_at) {
        rewind_ranges(p);
    }
    while (count > 0 && m->error == 0) {
        uint32_t offset = at - p->range_at;
        if (offset >= p->range_bytes) {
            next_range(m, p);
            continue;
        }
        uint32_t part = wom_min(count, p->range_bytes - offset);
        read_old(m, p, p->range_old + offset, out, part);
        at += part;
        out += part;
        count -= part;
    }
    wom_fill(out, 0, count);
}

static void next_change(wom *m, patch *p) {
    p->gap = p->changes_left-- > 0 ? wom_number(m, &p->changes, WOM_MAX_IMAGE_BYTES) : UINT32_MAX;
}

/* Puts the three cursors of a difference form, which all stand at its start, at their lists. */
static void open_form(wom *m, patch *p, uint32_t fresh) {
    wom_cursor_fork(&p->steps, &p->extra, p->caches[1], CACHE_BYTES);
    while (fresh > 0 && m->error == 0) {
        fresh -= wom_number(m, &p->extra, fresh);
        fresh -= wom_number(m, &p->extra, fresh);
        wom_shift(m, &p->extra);
    }
    p->changes_left = wom_number(m, &p->extra, p->extra.end);
    wom_cursor_fork(&p->changes, &p->extra, p->caches[2], CACHE_BYTES);
    for (uint32_t i = 0; i < p->changes_left && m->error == 0; i++) {
        wom_number(m, &p->extra, WOM_MAX_IMAGE_BYTES);
        wom_byte(m, &p->extra);
    }
    p->aligned = p->others = p->aligned_at = 0;
    next_change(m, p);
}

/* Gives up to so many new bytes from a difference form, and returns their number. */
static uint32_t read_form(wom *m, patch *p, uint8_t *out, uint32_t count) {
    if (p->aligned == 0 && p->others == 0) {
        p->aligned = wom_number(m, &p->steps, WOM_MAX_IMAGE_BYTES);
        p->others = wom_number(m, &p->steps, WOM_MAX_IMAGE_BYTES);
        p->aligned_at += wom_shift(m, &p->steps);
    }
    bool aligned = p->aligned > 0;
    uint32_t *left = aligned ? &p->aligned : &p->others;
    count = wom_min(count, *left);
    if (aligned) {
        read_dictionary(m, p, p->aligned_at, out, count);
    } else {
        wom_bytes(m, &p->extra, out, count);
    }
    *left -= count;
    p->aligned_at += count;
    uint32_t at = 0;
    for (; p->gap < count - at; at++) {
        at += p->gap;
        uint8_t change = wom_byte(m, &p->changes);
        out[at] = (uint8_t)(out[at] + (aligned ? change : 0));
        next_change(m, p);
    }
    p->gap -= count - at;
    return count;
}

/* Unpacks the compressed bytes of a part into an area. */
static void unpack(wom *m, patch *p, wom_cursor *body, uint32_t fresh, wom_area *into) {
    uint32_t ranges = wom_number(m, body, body->end);
    wom_cursor_fork(&p->ranges, body, m->ranges, WOM_RANGES_BYTES);
    p->ranges_at = body->at;
    rewind_ranges(p);
    while (ranges-- > 0 && m->error == 0) {
        next_range(m, p);
    }
    p->dictionary_bytes = p->range_at + p->range_bytes;
    body->at = p->ranges.at;
    uint32_t count = p->differences ? wom_number(m, body, fresh) : fresh;
    wom_lzma(m, body, read_dictionary, p, p->dictionary_bytes, into, count);

    wom_cursor unpacked = {read_area, into, count, 0, NULL, 0, 0, 0};
    wom_cursor_fork(&p->extra, &unpacked, p->caches[0], CACHE_BYTES);
    p->source = &p->extra;
    if (p->differences) {
        open_form(m, p, fresh);
    }
}
#endif

/* Appends new bytes, or a copy from the old image. Either moves the position in the old image. */
static void append(wom *m, patch *p, uint32_t count, bool copy) {
    while (count > 0 && m->error == 0) {
        uint32_t part = count;
        uint8_t *end = wom_area_end(m, p->out, &part);
        if (copy) {
            read_old(m, p, p->position, end, part);
#if WOM_LZMA
        } else if (p->differences) {
            /* The bytes may come from anywhere in the old image, so they must not overwrite any of it. */
            if (p->old->slot == NULL && p->old->length > 0 && end + part > p->old->bytes) {
                wom_fail(m, WOM_ERROR_ROOM);
            }
            part = read_form(m, p, end, part);
#endif
        } else {
            wom_bytes(m, p->source, end, part);
        }
        wom_area_grow(m, p->out, part);
        p->position += part;
        count -= part;
    }
}

static void apply_part(wom *m, patch *p, wom_cursor *body, const wom_area *scratch) {
    uint32_t count = wom_number(m, body, body->end);
    uint8_t cache[4 * CACHE_BYTES];
    wom_cursor edits;
    wom_cursor_fork(&edits, body, cache, sizeof cache);
    uint32_t left = p->out->room - p->out->length;
    uint32_t fresh = 0;
    for (uint32_t i = 0; i < count && m->error == 0; i++) {
        uint32_t own = wom_number(m, body, left);
        uint32_t copied = wom_number(m, body, left - own);
        if (copied > 0) {
            wom_shift(m, body);
        }
        left -= own + copied;
        fresh += own;
    }
    uint32_t method = wom_number(m, body, INT32_MAX);
    /* The new bytes of a single edit lie side by side in the image, so they need no scratch area. */
    bool direct = method == LZMA2 && count == 1;
    p->source = body;
    if (method > (WOM_LZMA && m->code->compressed ? DIFFERENCES : STORED)) {
        wom_fail(m, WOM_ERROR_UNSUPPORTED);
        return;
    }
#if WOM_LZMA
    wom_area unpacked = *scratch;
    p->differences = method == DIFFERENCES;
    if (method != STORED) {
        unpack(m, p, body, fresh, direct ? p->out : &unpacked);
    }
#else
    (void)scratch;
    (void)fresh;
#endif
    while (count-- > 0 && m->error == 0) {
        uint32_t own = wom_number(m, &edits, WOM_MAX_IMAGE_BYTES);
        uint32_t copied = wom_number(m, &edits, WOM_MAX_IMAGE_BYTES);
        if (direct) {
            p->position += own;
        } else {
            append(m, p, own, false);
        }
        if (copied > 0) {
            p->position += wom_shift(m, &edits);
            append(m, p, copied, true);
        }
    }
    p->source = NULL;
}

void wom_record_apply(wom *m, wom_record *record, const wom_area *old, wom_area *out, const wom_area *scratch) {
    patch p;
    wom_fill(&p, 0, sizeof p);
    p.old = old;
    p.out = out;
    if (record->length > out->room) {
        wom_fail(m, WOM_ERROR_ROOM);
        return;
    }
    out->room = record->length;
    if (record->type % 4 == WOM_WHOLE) {
        p.source = &record->body;
        append(m, &p, record->length, false);
    }
    while (out->length < record->length && m->error == 0) {
        apply_part(m, &p, &record->body, scratch);
    }
    if (wom_crc(out->crc, out->bytes, out->length - out->stored) != record->checksum) {
        wom_fail(m, WOM_ERROR_DAMAGED);
    }
}

/*
 * Before each patch the old image moves to the end of the bytes. The new one grows from their start, and the scratch
 * area is what lies between the two. A patch that moves nothing works even if they overlap in full.
 */
void wom_replay(wom *m, uint8_t *bytes, uint32_t room) {
    uint32_t length = 0;
    for (uint32_t serial = wom_live_after(m, 0); serial != 0 && m->error == 0; serial = wom_live_after(m, serial)) {
        wom_record record;
        if (!wom_record_open(m, serial, &record)) {
            wom_fail(m, WOM_ERROR_DAMAGED);
            return;
        }
        wom_area old;
        wom_area out;
        wom_area scratch;
        uint32_t gap = wom_min(record.length, room - length);
        wom_area_in_ram(&old, bytes + room - length, length);
        wom_area_in_ram(&out, bytes, room);
        wom_area_in_ram(&scratch, bytes + gap, room - length - gap);
        wom_copy(old.bytes, bytes, length);
        old.length = length;
        wom_record_apply(m, &record, &old, &out, &scratch);
        length = out.length;
    }
}

#endif
