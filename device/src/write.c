/*
 * Appends a record to a journal in two banks: see "The next write" and "Banks" in docs/spec/journal.md.
 *
 * A record is never held in RAM. The same function gives its bytes twice: first to count them, and then to fill one
 * slot after the other. It keeps out of the live blocks, so the old version stays whole until the new one is.
 */
#include "internal.h"

#if WOM_WRITE

/*
 * So many seeds may fail in one call, and so many more for each block that it writes. The call then turns to the other
 * bank, whose first writes need no search.
 */
#define FAILED_SEEDS 16U
#define FAILED_SEEDS_PER_BLOCK 2U
/* How often a record is tried in a bank whose cells do not take it. */
#define TRIES 3U
/* An edit takes three bytes, so a shorter run of unchanged bytes is not worth a copy. */
#define SHORTEST_COPY 4U

typedef struct {
    wom *m;
    const uint8_t *image;
    const uint8_t *old; /* the version before, if the record is a patch; it has the same length */
    uint32_t length;
    uint32_t serial, witness, slots, seeds_left;
    uint32_t bytes;      /* of the record so far */
    uint32_t slot, held; /* the slot that is being filled, and its bytes so far */
    bool counting, failed;
} writer;

static void program(wom *m, uint32_t at, uint8_t *cells, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        cells[i] ^= m->code->erased;
    }
    wom_flash_program(m, &m->flash, at, cells, count);
}

/* Gives a block its next write, with the piece that lies in `message`, and decodes it again. */
static bool write_block(writer *w, uint32_t block, uint32_t tag) {
    wom *m = w->m;
    const wom_code *code = m->code;
    uint32_t write = WOM_SPENT(m->index[block]) + 1;
    uint32_t bytes = code->steps[write - 1].message_bytes - WOM_CHECKSUM_BYTES;
    wom_store(m->message, code->tag_bytes, tag);
    wom_store(m->message + bytes, WOM_CHECKSUM_BYTES, wom_crc(wom_message_crc(block, write), m->message, bytes));
    wom_cells_read(m, wom_block_at(m, block), m->cells, code->block_bytes);
    if (write == 1) {
        wom_ball_write(code, m->message, m->cells);
    }
    /* A torn block may lack the seeds of writes that it has spent. */
    for (uint32_t j = 2; j < write; j++) {
        uint8_t *seed = m->cells + code->cells / 8 + j - 2;
        *seed = *seed != 0 ? *seed : 1;
    }
    w->seeds_left = wom_min(UINT8_MAX, w->seeds_left + FAILED_SEEDS_PER_BLOCK);
    for (uint32_t seed = 1; write > 1 && !wom_polar_attempt(m, write, seed); seed++) {
        if (--w->seeds_left == 0) {
            return false;
        }
    }
    program(m, wom_block_at(m, block), m->cells, code->block_bytes);
    m->index[block] = wom_inspect(m, block);
    return m->error == 0 && m->index[block] == (tag << 8 | write);
}

/* The lowest slot from this one on that the record may take, or the number of slots. */
static uint32_t free_slot(const writer *w, uint32_t slot) {
    const wom_code *code = w->m->code;
    for (; slot < code->writes * code->blocks; slot++) {
        uint32_t block = slot % code->blocks;
        uint32_t entry = w->m->index[block];
        if ((entry & 0xFF) == slot / code->blocks && WOM_SERIAL(entry) != w->serial && block != w->witness) {
            break;
        }
    }
    return slot;
}

/* The free slots that so many bytes take, or UINT32_MAX if they do not fit. */
static uint32_t slots_for(const writer *w, uint32_t bytes) {
    const wom_code *code = w->m->code;
    uint32_t count = 0;
    for (uint32_t slot = 0; bytes > 0; slot++, count++) {
        slot = free_slot(w, slot);
        if (slot == code->writes * code->blocks) {
            return UINT32_MAX;
        }
        bytes -= wom_min(bytes, wom_piece_bytes(code, slot / code->blocks + 1));
    }
    return count;
}

static void put(writer *w, uint32_t byte) {
    const wom_code *code = w->m->code;
    w->bytes++;
    if (w->counting || w->failed) {
        return;
    }
    w->m->message[code->tag_bytes + w->held++] = (uint8_t)byte;
    if (w->held == wom_piece_bytes(code, w->slot / code->blocks + 1)) {
        w->failed = !write_block(w, w->slot % code->blocks, 2 * w->serial + (w->bytes == w->held));
        w->slot = free_slot(w, w->slot + 1);
        w->held = 0;
    }
}

static void put_fixed(writer *w, uint32_t number, uint32_t bytes) {
    for (; bytes > 0; bytes--, number >>= 8) {
        put(w, number);
    }
}

static void put_number(writer *w, uint32_t number) {
    for (; number >= 0x80; number >>= 7) {
        put(w, number | 0x80);
    }
    put(w, number);
}

static uint32_t unchanged(const writer *w, uint32_t from) {
    uint32_t at = from;
    while (at < w->length && w->image[at] == w->old[at]) {
        at++;
    }
    return at - from;
}

/* One part, whose copies leave every byte in place. The passes give its count, its edits and its new bytes. */
static void put_patch(writer *w) {
    for (int pass = 0; pass < 3; pass++) {
        uint32_t edits = 0;
        for (uint32_t at = 0; at < w->length; edits++) {
            uint32_t from = at;
            for (; at < w->length && unchanged(w, at) < SHORTEST_COPY; at++) {
                if (pass == 2) {
                    put(w, w->image[at]);
                }
            }
            uint32_t copied = unchanged(w, at);
            if (pass == 1) {
                put_number(w, at - from);
                put_number(w, copied);
                put_fixed(w, 0, copied > 0);
            }
            at += copied;
        }
        if (pass < 2) {
            put_number(w, pass == 0 ? edits : 0);
        }
    }
}

/* Gives all bytes of the record, and returns their number. */
static uint32_t put_record(writer *w) {
    wom *m = w->m;
    w->bytes = 0;
    put_fixed(w, w->slots, m->code->tag_bytes);
    put(w, w->old != NULL ? WOM_PATCH : WOM_WHOLE);
    put_number(w, w->serial - (m->version + 1 - (m->mark == 0 ? 0 : m->mark - 1)));
    put_number(w, w->length);
    put_fixed(w, w->counting ? 0 : wom_crc(0, w->image, w->length), 4);
    if (w->old != NULL) {
        put_number(w, w->serial - m->newest);
        put_patch(w);
    } else {
        for (uint32_t i = 0; i < w->length; i++) {
            put(w, w->image[i]);
        }
    }
    return w->bytes;
}

/* Chooses a serial number above any that a cut may hide, and the block that must go on showing the highest. */
static bool number_record(writer *w) {
    const wom *m = w->m;
    uint32_t highest = wom_serial_below(m, UINT32_MAX, 0);
    uint32_t torn = 0;
    uint32_t spent = 0;
    w->witness = UINT32_MAX;
    for (uint32_t block = m->code->blocks; block-- > 0 && !m->code->program_limit;) {
        torn += (m->index[block] & WOM_TORN) != 0;
        spent += WOM_SPENT(m->index[block]);
        w->witness = highest > m->newest && WOM_SERIAL(m->index[block]) == highest ? block : w->witness;
    }
    w->serial = (torn > 0 && spent > highest ? spent : highest) + torn + 1;
    return w->serial >> (8 * m->code->tag_bytes - 1) == 0;
}

/*
 * Chooses between a patch and a snapshot, and says whether the record fits. Patches keep their blocks live, so a
 * snapshot is taken before they leave no room for one, unless the blocks that it would free are used up.
 */
static bool place_record(writer *w) {
    const wom *m = w->m;
    const uint8_t *old = w->old;
    w->counting = true;
    uint32_t patch = put_record(w);
    w->old = NULL;
    uint32_t snapshot = put_record(w);
    w->slots = slots_for(w, snapshot);
    uint32_t patch_slots = slots_for(w, patch);
    if (patch_slots < w->slots) {
        uint32_t reusable = 0;
        for (uint32_t block = 0; block < m->code->blocks; block++) {
            reusable += (m->index[block] & WOM_LIVE) && WOM_SPENT(m->index[block]) < m->code->writes;
        }
        uint32_t both = patch + snapshot + wom_piece_bytes(m->code, 1);
        if (reusable < w->slots || slots_for(w, both) != UINT32_MAX) {
            w->old = old;
            w->slots = patch_slots;
        }
    }
    w->counting = false;
    return w->slots != UINT32_MAX;
}

/* Once the record is whole, nothing that a torn block hides matters. It takes an empty message, or else is retired. */
static void mend(writer *w) {
    wom *m = w->m;
    const wom_code *code = m->code;
    for (uint32_t block = 0; block < code->blocks && !code->program_limit; block++) {
        uint32_t spent = WOM_SPENT(m->index[block]);
        if ((m->index[block] & WOM_TORN) == 0) {
            continue;
        }
        if (spent < code->writes) {
            wom_fill(m->message, 0, code->steps[spent].message_bytes);
        }
        if (spent == code->writes || !write_block(w, block, 0)) {
            wom_fill(m->cells, 0xFF, code->block_bytes);
            program(m, wom_block_at(m, block), m->cells, code->block_bytes);
            m->index[block] = code->writes;
        }
    }
}

/* Writes the record to the present bank, if it can. */
static bool append(writer *w) {
    wom *m = w->m;
    for (uint32_t tries = 0; tries < TRIES && m->error == 0 && number_record(w) && place_record(w); tries++) {
        w->failed = false;
        w->slot = free_slot(w, 0);
        w->held = 0;
        put_record(w);
        while (w->held > 0) {
            put(w, 0);
        }
        if (!w->failed) {
            for (uint32_t block = 0; block < m->code->blocks; block++) {
                m->index[block] &= w->old != NULL ? UINT32_MAX : ~WOM_LIVE;
                m->index[block] |= WOM_SERIAL(m->index[block]) == w->serial ? WOM_LIVE : 0;
            }
            m->newest = w->serial;
            m->version++;
            m->length = w->length;
            m->kind = 0;
            m->state = 0;
            mend(w);
            return true;
        }
        if (w->seeds_left == 0) {
            break;
        }
        /* A block did not read back. The scan shows it as torn, and the next try leaves it alone. */
        w->old = NULL;
        wom_bank_scan(m);
    }
    return false;
}

/* The other bank counts only once it has its mark, which is programmed last. */
static void change_banks(writer *w) {
    wom *m = w->m;
    uint32_t bank = m->code->bank_bytes;
    m->mark = (m->version > m->mark ? m->version : m->mark) + 1;
    if (m->mark > WOM_MAX_MARK) {
        wom_fail(m, WOM_ERROR_FULL);
        return;
    }
    m->start = bank - m->start;
    wom_flash_erase(m, &m->flash, m->start, bank);
    wom_bank_scan(m);
    w->old = NULL;
    uint8_t mark[WOM_MARK_BYTES];
    wom_store(mark, 4, m->mark);
    wom_store(mark + 4, 4, ~m->mark);
    if (append(w)) {
        program(m, m->start + bank - WOM_MARK_BYTES, mark, WOM_MARK_BYTES);
    }
    if (wom_mark(m, m->start) != m->mark) {
        wom_fail(m, WOM_ERROR_FLASH);
    }
    m->unfinished = false;
}

/* Whether the record fits in the first writes of an erased bank. */
static bool fits_bank(const wom_code *code, uint32_t length) {
    uint32_t header = code->tag_bytes + 7U;
    for (uint32_t rest = length; rest >= 0x80; rest >>= 7) {
        header++;
    }
    return length <= WOM_MAX_IMAGE_BYTES && header + length <= code->blocks * wom_piece_bytes(code, 1);
}

int wom_write(wom *memory, const void *record, uint32_t count) {
    wom *m = memory;
    if (wom_begin(m) != 0) {
        return m->error;
    }
    if (m->code->bank_bytes == 0 || m->state == WOM_ERROR_UNSUPPORTED) {
        return WOM_ERROR_UNSUPPORTED;
    }
    if (!fits_bank(m->code, count)) {
        return WOM_ERROR_FULL;
    }
    writer w = {m, record, NULL, count, 0, 0, 0, FAILED_SEEDS, 0, 0, 0, false, false};
    if (m->state == 0 && m->kind == 0 && m->length == count && count <= m->spare_bytes) {
        wom_replay(m, m->spare, m->spare_bytes);
        w.old = m->error == 0 ? m->spare : NULL;
        m->error = m->error == WOM_ERROR_FLASH ? m->error : 0;
    }
    /* An unchanged record costs nothing, unless there is a cut to put behind it. */
    if (w.old != NULL && unchanged(&w, 0) == count && !m->unfinished && number_record(&w)
        && w.serial == m->newest + 1) {
        return 0;
    }
    /* A mark that a cut left in part might yet come to read as whole, so its bank is erased before anything else. */
    if ((m->unfinished || !append(&w)) && m->error == 0) {
        change_banks(&w);
    }
    m->stale = m->error != 0;
    return m->error;
}

#endif
