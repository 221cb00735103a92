/* Where images go: RAM, or a slot of flash that is erased just ahead of the page that is programmed. */
#include "internal.h"

#define CHECKED_BYTES 64U

static inline bool in_flash(const wom_area *area) {
    return WOM_UPDATE && area->slot != NULL;
}

void wom_area_in_ram(wom_area *area, uint8_t *bytes, uint32_t room) {
    wom_fill(area, 0, sizeof *area);
    area->bytes = bytes;
    area->room = room;
}

static inline void flush_if_full(wom *m, wom_area *area) {
#if WOM_UPDATE
    if (in_flash(area) && area->length - area->stored == WOM_PAGE_BYTES) {
        wom_area_flush(m, area);
    }
#endif
    (void)m;
    (void)area;
}

void wom_area_put(wom *m, wom_area *area, uint8_t byte) {
    if (area->length == area->room) {
        wom_fail(m, WOM_ERROR_ROOM);
    } else {
        area->bytes[area->length++ - area->stored] = byte;
        flush_if_full(m, area);
    }
}

#if WOM_JOURNAL
uint8_t *wom_area_end(wom *m, wom_area *area, uint32_t *count) {
    uint32_t held = area->length - area->stored;
    *count = wom_min(*count, area->room - area->length);
    if (in_flash(area)) {
        *count = wom_min(*count, WOM_PAGE_BYTES - held);
    }
    if (*count == 0) {
        wom_fail(m, WOM_ERROR_ROOM);
    }
    return area->bytes + held;
}

void wom_area_grow(wom *m, wom_area *area, uint32_t count) {
    area->length += count;
    flush_if_full(m, area);
}
#endif

#if WOM_UPDATE
void wom_area_flush(wom *m, wom_area *area) {
    uint32_t held = area->length - area->stored;
    if (held == 0) {
        return;
    }
    const wom_slot *slot = area->slot;
    uint32_t page = wom_min(WOM_PAGE_BYTES, slot->at + slot->bytes - area->start - area->stored);
    wom_fill(area->bytes + held, 0xFF, page - held);
    for (; area->erased < area->stored + page; area->erased += slot->sector_bytes) {
        wom_flash_erase(m, slot->flash, area->start + area->erased, slot->sector_bytes);
    }
    wom_flash_program(m, slot->flash, area->start + area->stored, area->bytes, page);
    const uint32_t *expected = (const void *)area->bytes;
    for (uint32_t done = 0; done < page; done += CHECKED_BYTES) {
        uint32_t chunk[CHECKED_BYTES / 4];
        uint32_t part = wom_min(CHECKED_BYTES, page - done);
        wom_flash_read(m, slot->flash, area->start + area->stored + done, (uint8_t *)chunk, part);
        uint32_t wrong = 0;
        const uint32_t *found = chunk;
        do {
            wrong |= *found++ ^ *expected++;
        } while (found != chunk + part / 4);
        if (wrong != 0) {
            wom_fail(m, WOM_ERROR_FLASH);
        }
    }
    area->crc = wom_crc(area->crc, area->bytes, held);
    area->stored = area->length;
}
#endif

#if WOM_JOURNAL
void wom_area_read(wom *m, const wom_area *area, uint32_t at, uint8_t *out, uint32_t count) {
    if (at > area->length || count > area->length - at) {
        wom_fail(m, WOM_ERROR_DAMAGED);
        wom_fill(out, 0, count);
        return;
    }
    uint32_t part = 0;
    if (in_flash(area) && at < area->stored) {
        part = wom_min(count, area->stored - at);
        wom_flash_read(m, area->slot->flash, area->start + at, out, part);
    }
    if (part < count) {
        wom_copy(out + part, area->bytes + (at + part - area->stored), count - part);
    }
}
#endif
