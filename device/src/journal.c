/*
 * Finds the records of a journal, and reads them: see docs/spec/journal.md.
 *
 * A scan decodes each block once, and keeps only its tag and its spent writes in `index`. A piece of a record is
 * decoded again when it is read. Slot s is write s / B + 1 of block s mod B.
 */
#include "internal.h"

#if WOM_JOURNAL

/* Cuts of the first record explain no more spent writes in a block than these. */
#define FIRST_CUTS 3U

/* Decodes a block into `message`, and returns its entry of the index. */
static uint32_t decode(wom *m, uint32_t block) {
    wom_area area;
    wom_area_in_ram(&area, m->message, UINT32_MAX);
    uint32_t spent = wom_block_read(m, block, 0, &area);
    return spent & WOM_TORN ? spent : wom_load(m->message, m->code->tag_bytes) << 8 | spent;
}

uint32_t wom_inspect(wom *m, uint32_t block) {
    const wom_code *code = m->code;
    uint32_t at = wom_block_at(m, block);
    uint32_t weight = wom_cells_weight(m, at, code->block_bytes);
    if (weight == 0 || weight == 8 * code->block_bytes) {
        return weight == 0 ? 0 : code->writes;
    }
    uint32_t used = code->cells / 8 + (code->writes - 1U) * (wom_is_polar(code) ? 1 : code->word_cells / 4);
    return wom_cells_weight(m, at + used, code->block_bytes - used) != 0 ? code->writes | WOM_TORN : decode(m, block);
}

uint32_t wom_serial_below(const wom *m, uint32_t serial, uint32_t flags) {
    uint32_t highest = 0;
    for (uint32_t block = 0; block < m->code->blocks; block++) {
        uint32_t own = WOM_SERIAL(m->index[block]);
        highest = (m->index[block] & flags) == flags && own < serial && own > highest ? own : highest;
    }
    return highest;
}

uint32_t wom_live_after(const wom *m, uint32_t serial) {
    uint32_t lowest = 0;
    for (uint32_t block = 0; block < m->code->blocks; block++) {
        uint32_t own = WOM_SERIAL(m->index[block]);
        lowest = (m->index[block] & WOM_LIVE) && own > serial && (lowest == 0 || own < lowest) ? own : lowest;
    }
    return lowest;
}

/* The range lies within the record, so the search for the next slot always ends. */
static void read_record(wom *m, void *source, uint32_t at, uint8_t *out, uint32_t count) {
    wom_record *record = source;
    const wom_code *code = m->code;
    if (at < record->piece_at) {
        record->slot = record->first_slot;
        record->piece_at = 0;
        record->decoded = false;
    }
    while (count > 0) {
        uint32_t block = record->slot % code->blocks;
        uint32_t write = record->slot / code->blocks + 1;
        uint32_t entry = m->index[block] & ~WOM_LIVE;
        uint32_t size =
            WOM_SERIAL(entry) == record->serial && WOM_SPENT(entry) == write ? wom_piece_bytes(code, write) : 0;
        uint32_t offset = at - record->piece_at;
        if (offset >= size) {
            record->piece_at += size;
            record->slot++;
            record->decoded = false;
            continue;
        }
        if (m->error != 0 || (!record->decoded && decode(m, block) != entry)) {
            wom_fail(m, WOM_ERROR_DAMAGED);
            wom_fill(out, 0, count);
            return;
        }
        record->decoded = true;
        uint32_t part = wom_min(count, size - offset);
        wom_copy(out, m->message + code->tag_bytes + offset, part);
        at += part;
        out += part;
        count -= part;
    }
}

bool wom_record_open(wom *m, uint32_t serial, wom_record *record) {
    const wom_code *code = m->code;
    wom_cursor *body = &record->body;
    wom_fill(record, 0, sizeof *record);
    uint32_t slots = 0;
    uint32_t first = UINT32_MAX;
    for (uint32_t block = 0; block < code->blocks; block++) {
        uint32_t write = WOM_SPENT(m->index[block]);
        if (WOM_SERIAL(m->index[block]) == serial && write > 0) {
            slots++;
            first = wom_min(first, (write - 1) * code->blocks + block);
            body->end += wom_piece_bytes(code, write);
        }
    }
    if (slots == 0 || (m->index[first % code->blocks] & WOM_FIRST) == 0) {
        return false;
    }
    record->serial = serial;
    record->slot = record->first_slot = first;
    body->read = read_record;
    body->source = record;
    body->cache = record->cache;
    body->cache_bytes = sizeof record->cache;

    uint8_t field[4];
    wom_bytes(m, body, field, code->tag_bytes);
    if (wom_load(field, code->tag_bytes) != slots) {
        return false;
    }
    record->type = wom_number(m, body, INT32_MAX);
    if (record->type % 4 > WOM_PATCH) {
        wom_fail(m, WOM_ERROR_UNSUPPORTED);
    }
    record->version = (m->mark == 0 ? 0 : m->mark - 1) + serial - wom_number(m, body, serial - 1);
    record->length = wom_number(m, body, WOM_MAX_IMAGE_BYTES);
    wom_bytes(m, body, field, 4);
    record->checksum = wom_load(field, 4);
    if (record->type % 4 == WOM_PATCH) {
        record->back = wom_number(m, body, serial - 1);
        if (record->back == 0) {
            wom_fail(m, WOM_ERROR_DAMAGED);
        }
    }
    return true;
}

/* Finds the newest whole record, and flags it and those that it builds on as live. */
static void find_newest(wom *m) {
    wom_record record;
    uint32_t serial = UINT32_MAX;
    do {
        serial = wom_serial_below(m, serial, 0);
    } while (serial != 0 && !wom_record_open(m, serial, &record));
    m->newest = serial;
    if (serial == 0) {
        bool used = m->mark != 0;
        for (uint32_t block = 0; block < m->code->blocks; block++) {
            used |= WOM_SPENT(m->index[block]) > (m->code->writes > FIRST_CUTS ? FIRST_CUTS : 1U);
        }
        wom_fail(m, used ? WOM_ERROR_DAMAGED : WOM_ERROR_EMPTY);
        return;
    }
    m->version = record.version;
    m->length = record.length;
    m->kind = record.type / 4;
    while (m->error == 0) {
        for (uint32_t block = 0; block < m->code->blocks; block++) {
            m->index[block] |= WOM_SERIAL(m->index[block]) == record.serial ? WOM_LIVE : 0;
        }
        if (record.back == 0) {
            return;
        }
        if (!wom_record_open(m, record.serial - record.back, &record)) {
            wom_fail(m, WOM_ERROR_DAMAGED);
        }
    }
}

void wom_bank_scan(wom *m) {
    for (uint32_t block = 0; block < m->code->blocks; block++) {
        m->index[block] = wom_inspect(m, block);
    }
    m->version = m->mark == 0 ? 0 : m->mark - 1;
    find_newest(m);
    /* What the cells lack is the state of the memory, and no failure of this call. */
    if (m->error != WOM_ERROR_FLASH) {
        m->state = m->error;
        m->error = 0;
    }
}

/* A mark is a number and its complement, so no part of a program or of an erase leaves another one. */
uint32_t wom_mark(wom *m, uint32_t start) {
    uint8_t cells[WOM_MARK_BYTES];
    wom_cells_read(m, start + m->code->bank_bytes - WOM_MARK_BYTES, cells, WOM_MARK_BYTES);
    uint32_t mark = wom_load(cells, 4);
    return mark == (uint32_t)~wom_load(cells + 4, 4) && mark <= WOM_MAX_MARK ? mark : 0;
}

void wom_journal_scan(wom *m) {
    uint32_t bank = m->code->bank_bytes;
    if (bank != 0) {
        uint32_t first = wom_mark(m, 0);
        uint32_t second = wom_mark(m, bank);
        m->start = second > first ? bank : 0;
        m->mark = second > first ? second : first;
        /* Bank 0 takes its first records without a mark, so of that bank only the mark can show a cut. */
        m->unfinished = second > first ? first == 0 && wom_cells_weight(m, bank - WOM_MARK_BYTES, WOM_MARK_BYTES) != 0
                                       : second == 0 && wom_cells_weight(m, bank, bank) != 0;
    }
    wom_bank_scan(m);
}

#endif
