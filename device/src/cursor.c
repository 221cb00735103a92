/* Reads bytes and numbers in order. A patch has several lists that are read side by side, each with its own cursor. */
#include "internal.h"

#if WOM_JOURNAL

void wom_cursor_fork(wom_cursor *fork, const wom_cursor *cursor, uint8_t *cache, uint32_t cache_bytes) {
    wom_copy((uint8_t *)fork, (const uint8_t *)cursor, sizeof *fork);
    fork->cache = cache;
    fork->cache_bytes = cache_bytes;
    fork->held = 0;
}

uint8_t wom_byte(wom *m, wom_cursor *cursor) {
    if (cursor->at - cursor->from >= cursor->held) {
        if (cursor->at >= cursor->end) {
            wom_fail(m, WOM_ERROR_DAMAGED);
            return 0;
        }
        cursor->from = cursor->at;
        cursor->held = wom_min(cursor->cache_bytes, cursor->end - cursor->at);
        cursor->read(m, cursor->source, cursor->from, cursor->cache, cursor->held);
    }
    return cursor->cache[cursor->at++ - cursor->from];
}

void wom_bytes(wom *m, wom_cursor *cursor, uint8_t *out, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        out[i] = wom_byte(m, cursor);
    }
}

uint32_t wom_number(wom *m, wom_cursor *cursor, uint32_t most) {
    uint32_t number = 0;
    for (uint32_t shift = 0; shift < 32; shift += 7) {
        uint32_t byte = wom_byte(m, cursor);
        number |= (byte & 0x7F) << shift;
        if (number > most || (shift == 28 && byte > 15)) {
            break;
        }
        if (byte < 0x80) {
            return number;
        }
    }
    wom_fail(m, WOM_ERROR_DAMAGED);
    return 0;
}

uint32_t wom_shift(wom *m, wom_cursor *cursor) {
    uint32_t number = wom_number(m, cursor, UINT32_MAX);
    return number % 2 ? ~(number / 2) : number / 2;
}

#endif
