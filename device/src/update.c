/* Streams a newer image into a slot of flash. Nothing is remembered between calls, so a cut needs no recovery. */
#include "internal.h"

#if WOM_UPDATE

/* An empty area in a slot, from the first sector after so many bytes. No slot gives an area with no room. */
static void open_slot(wom_area *area, const wom_slot *slot, uint32_t after, uint8_t *page) {
    wom_area_in_ram(area, page, 0);
    if (slot != NULL && slot->sector_bytes > 0 && slot->sector_bytes % 4 == 0) {
        uint32_t skipped =
            wom_min(slot->bytes, (after + slot->sector_bytes - 1) / slot->sector_bytes * slot->sector_bytes);
        area->slot = slot;
        area->start = slot->at + skipped;
        area->room = slot->bytes - skipped;
    }
}

#if WOM_JOURNAL
static void open_record(wom *m, uint32_t serial, wom_record *record) {
    if (!wom_record_open(m, serial, record)) {
        wom_fail(m, WOM_ERROR_DAMAGED);
    }
}

/*
 * Goes back from the newest record to the one that gave this image. Returns its serial number, or 0 if there is none,
 * and counts the live records after it.
 */
static uint32_t recognize(wom *m, const wom_area *image, uint32_t *newer) {
    uint32_t crc = 0;
    for (uint32_t at = 0; at < image->length; at += WOM_PAGE_BYTES) {
        uint32_t count = wom_min(WOM_PAGE_BYTES, image->length - at);
        wom_area_read(m, image, at, m->pages, count);
        crc = wom_crc(crc, m->pages, count);
    }
    wom_record record;
    for (uint32_t serial = m->newest; serial != 0 && m->error == 0; serial = wom_serial_below(m, serial, WOM_LIVE)) {
        /* The length of the newest image is known without decoding a block. */
        if (image->slot != NULL && (serial != m->newest || m->length == image->length)) {
            open_record(m, serial, &record);
            if (record.length == image->length && record.checksum == crc) {
                return serial;
            }
        }
        ++*newer;
    }
    return 0;
}

/* The images on the way go to the scratch slot and to the target in turn, so that the last lands in the target. */
static uint32_t apply_records(wom *m, const wom_slot *present, wom_slot *target, const wom_slot *scratch,
                              uint32_t most) {
    wom_area old;
    wom_area_in_ram(&old, m->pages, 0);
    if (present != NULL) {
        old.slot = present;
        old.start = present->at;
        old.length = old.stored = present->length;
    }
    uint32_t count = 0;
    uint32_t serial = recognize(m, &old, &count);
    count = most == 0 ? count : wom_min(count, most);
    if (serial == 0) {
        old.length = 0;
    }
    for (uint32_t left = count; left > 0 && m->error == 0; left--) {
        wom_record record;
        wom_area out;
        wom_area unpacked;
        serial = wom_live_after(m, serial);
        open_record(m, serial, &record);
        open_slot(&out, left % 2 ? target : scratch, 0, m->pages);
        open_slot(&unpacked, scratch,
                  left % 2 == 0  ? record.length
                  : left < count ? old.length
                                 : 0,
                  m->pages + WOM_PAGE_BYTES);
        wom_record_apply(m, &record, &old, &out, &unpacked);
        wom_area_flush(m, &out);
        old = out;
        if (left == 1 && m->error == 0) {
            target->length = record.length;
            target->version = record.version;
        }
    }
    return count;
}
#endif

int wom_update(wom *memory, const wom_slot *present, wom_slot *target, const wom_slot *scratch, uint32_t most) {
    if (wom_begin(memory) != 0 || memory->state != 0) {
        return memory->error != 0 ? memory->error : memory->state;
    }
    uint32_t count = 1;
#if WOM_JOURNAL
    if (wom_is_journal(memory->code)) {
        count = apply_records(memory, present, target, scratch, most);
    }
#else
    (void)present;
    (void)scratch;
    (void)most;
#endif
#if WOM_PLAIN
    if (!wom_is_journal(memory->code)) {
        wom_area out;
        open_slot(&out, target, 0, memory->pages);
        wom_plain_read(memory, &out);
        wom_area_flush(memory, &out);
        if (memory->error == 0) {
            target->length = memory->length;
            target->version = memory->version;
        }
    }
#endif
    return memory->error != 0 ? memory->error : (int)count;
}

#endif
