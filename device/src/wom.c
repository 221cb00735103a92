/* Mounts a memory, and reads it. The working memory is shared out as docs/spec/device.md lists it. */
#include "internal.h"

static bool is_built(const wom_code *code) {
    return wom_is_polar(code) == (code->length != 0) && wom_is_journal(code) == (code->tag_bytes != 0);
}

/* Takes the next part of the working memory, if it is there. Every part is a multiple of 4 bytes. */
static void *take(wom *m, uint32_t bytes) {
    uint8_t *part = m->spare;
    bytes = (bytes + 3) & ~UINT32_C(3);
    if (bytes > m->spare_bytes) {
        wom_fail(m, WOM_ERROR_ROOM);
        return NULL;
    }
    m->spare += bytes;
    m->spare_bytes -= bytes;
    return part;
}

static void share_out(wom *m) {
    const wom_code *code = m->code;
    m->limbs = take(m, wom_is_polar(code) ? code->length / 4 : 80 * ((code->word_cells + 31) / 32) + 72);
    if (!wom_is_journal(code)) {
        m->pages = take(m, WOM_PAGE_BYTES);
        return;
    }
    m->index = take(m, 4 * code->blocks);
    if (wom_is_polar(code) && code->bank_bytes == 0) {
        /* A reader of polar blocks has no other use for the second word while it keeps a message. */
        m->message = m->error == 0 ? (uint8_t *)m->limbs + code->length / 8 : NULL;
    } else {
        uint32_t longest = 0;
        for (uint32_t j = 0; j < code->writes; j++) {
            longest = code->steps[j].message_bytes > longest ? code->steps[j].message_bytes : longest;
        }
        m->message = take(m, longest);
    }
    if (code->compressed) {
        m->probabilities = take(m, 2 * WOM_PROBABILITIES);
        m->ranges = take(m, WOM_RANGES_BYTES);
    }
    if (code->bank_bytes != 0) {
        /* The encoder's beliefs are free at any other time, so they also serve wom_update. */
        m->beliefs = take(m, 4 * code->length);
        m->pages = (uint8_t *)m->beliefs;
        m->cells = take(m, code->block_bytes);
    } else {
        m->pages = take(m, (code->compressed ? 2 : 1) * WOM_PAGE_BYTES);
    }
    if (m->spare_bytes < code->spare_bytes) {
        wom_fail(m, WOM_ERROR_ROOM);
    }
}

int wom_begin(wom *m) {
    if (m->code == NULL) {
        return m->error;
    }
    m->error = 0;
    if (m->stale) {
        m->state = 0;
#if WOM_JOURNAL
        if (wom_is_journal(m->code)) {
            wom_journal_scan(m);
        }
#endif
#if WOM_PLAIN
        if (!wom_is_journal(m->code)) {
            wom_plain_scan(m);
        }
#endif
        m->stale = m->error != 0;
    }
    return m->error;
}

int wom_mount(wom *memory, const wom_code *code, const wom_flash *flash, void *work, size_t work_bytes) {
    wom_fill(memory, 0, sizeof *memory);
    memory->code = code;
    memory->flash = *flash;
    memory->stale = true;
    size_t skipped = (0 - (uintptr_t)work) % 4;
    if (!is_built(code)) {
        wom_fail(memory, WOM_ERROR_UNSUPPORTED);
    } else if (work == NULL || work_bytes < skipped) {
        wom_fail(memory, WOM_ERROR_ROOM);
    } else {
        memory->spare = (uint8_t *)work + skipped;
        memory->spare_bytes = work_bytes - skipped > INT32_MAX ? INT32_MAX : (uint32_t)(work_bytes - skipped);
        share_out(memory);
    }
    if (memory->error != 0) {
        /* With no code, every later call gives the same error. */
        memory->code = NULL;
    }
    return wom_begin(memory);
}

int32_t wom_read(wom *memory, void *out, uint32_t room) {
    if (wom_begin(memory) != 0 || memory->state != 0) {
        return memory->error != 0 ? memory->error : memory->state;
    }
    if (memory->length > room) {
        return WOM_ERROR_ROOM;
    }
#if WOM_JOURNAL
    if (wom_is_journal(memory->code)) {
        uint8_t *bytes = memory->spare_bytes >= room ? memory->spare : out;
        wom_replay(memory, bytes, bytes == out ? room : memory->spare_bytes);
        if (bytes != out && memory->error == 0) {
            wom_copy(out, bytes, memory->length);
        }
    }
#endif
#if WOM_PLAIN
    if (!wom_is_journal(memory->code)) {
        wom_area area;
        wom_area_in_ram(&area, out, room);
        wom_plain_read(memory, &area);
    }
#endif
    return memory->error != 0 ? memory->error : (int32_t)memory->length;
}
