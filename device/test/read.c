/*
 * read FILE: the C library reads each memory of the file as Java did, and updates a slot to it from the versions
 * before. Some updates are cut at every operation, and then once more.
 */
#include "cases.h"

#include <stdlib.h>
#include <string.h>

#define SECTOR_BYTES 512U
#define KEPT 4U

/* Three slots on one chip, which allows one program of each page, as flash with ECC does. */
typedef struct {
    chip chip;
    wom_slot present, target, scratch;
} slots;

static void slots_open(slots *s, uint32_t longest, const state *present) {
    uint32_t bytes = (longest / SECTOR_BYTES + 1) * SECTOR_BYTES;
    chip_open(&s->chip, 4 * bytes, SECTOR_BYTES, 0xFF);
    s->chip.most_programs = 1;
    s->chip.unit_bytes = 256;
    random_bytes(s->chip.bytes, s->chip.size);
    s->present = (wom_slot){&s->chip.flash, 0, bytes, SECTOR_BYTES, present->length, 0};
    s->target = (wom_slot){&s->chip.flash, bytes, bytes, SECTOR_BYTES, 0, 0};
    s->scratch = (wom_slot){&s->chip.flash, 2 * bytes, 2 * bytes, SECTOR_BYTES, 0, 0};
    if (present->length > 0) {
        memcpy(s->chip.bytes, present->image, present->length);
    }
}

static bool slot_holds(const slots *s, const wom_slot *slot, const state *expected) {
    return slot->length == expected->length
           && (slot->length == 0 || memcmp(s->chip.bytes + slot->at, expected->image, slot->length) == 0);
}

static int update(device *d, slots *s, uint32_t cut_in, uint32_t most) {
    s->chip.off = false;
    s->chip.cut_in = cut_in;
    s->chip.how = (tear)random_below(TEARS);
    return wom_update(&d->memory, &s->present, &s->target, &s->scratch, most);
}

static void check_update(device *d, const state *now, const state *present, uint32_t longest, bool cuts) {
    slots s;
    slots_open(&s, longest, present);
    for (uint32_t cut = 1; cuts && update(d, &s, cut, 0) < 0; cut++) {
        CHECK(s.chip.off && slot_holds(&s, &s.present, present));
        update(d, &s, 1 + random_below(cut), 0);
        CHECK(update(d, &s, 0, 0) > 0 && slot_holds(&s, &s.target, now));
    }
    int applied = update(d, &s, 0, 0);
    CHECK(applied >= 0 && slot_holds(&s, &s.present, present));
    CHECK(applied == 0 ? slot_holds(&s, &s.present, now) : slot_holds(&s, &s.target, now));
    CHECK(applied == 0 || s.target.version == now->version);
    if (d->code->code->tag_bytes != 0 && present->version != 0) {
        CHECK((uint32_t)applied <= now->version - present->version);
    }
    /* A device with two slots goes one record at a time, and swaps them. */
    for (int step = 0; step < applied; step++) {
        CHECK(update(d, &s, 0, 1) == 1);
        wom_slot made = s.target;
        s.target = s.present;
        s.present = made;
    }
    CHECK(slot_holds(&s, &s.present, now));
    if (now->length > 0) {
        s.target.bytes = (now->length - 1) / SECTOR_BYTES * SECTOR_BYTES;
        CHECK(wom_update(&d->memory, NULL, &s.target, &s.scratch, 0) == WOM_ERROR_ROOM);
    }
    chip_close(&s.chip);
}

static void check_read(device *d, const state *s, uint32_t longest) {
    uint8_t *out = allocate((size_t)3 * longest);
    int32_t length = wom_read(&d->memory, out, 3 * longest);
    if (s->version == 0 || s->version == DAMAGED) {
        CHECK(length == WOM_ERROR_EMPTY || (s->version == DAMAGED && length == WOM_ERROR_DAMAGED));
    } else {
        CHECK(length == (int32_t)s->length && memcmp(out, s->image, s->length) == 0);
        CHECK(d->memory.version == s->version && d->memory.length == s->length && d->memory.kind == 0);
        /* With less room it gives the image or says so, and never anything else. */
        uint32_t room = s->length + random_below(longest + 1);
        length = wom_read(&d->memory, out + (3 * longest - room), room);
        CHECK(length == WOM_ERROR_ROOM
              || (length == (int32_t)s->length && memcmp(out + (3 * longest - room), s->image, s->length) == 0));
        CHECK(d->code->code->tag_bytes != 0 || device_holds(d, s->image, s->length));
        CHECK(s->length == 0 || wom_read(&d->memory, out, s->length - 1) == WOM_ERROR_ROOM);
    }
    free(out);
}

/* Too little working memory and a chip with no power are errors, and leave a memory that can be called. */
static void check_refusals(device *d) {
    uint8_t byte = 0;
    wom memory;
    CHECK(wom_mount(&memory, d->code->code, &d->chip.flash, d->work + 1, d->code->work_bytes - 4) == WOM_ERROR_ROOM);
    CHECK(wom_read(&memory, &byte, 1) == WOM_ERROR_ROOM && wom_write(&memory, &byte, 1) == WOM_ERROR_ROOM);
    d->chip.off = true;
    CHECK(wom_mount(&memory, d->code->code, &d->chip.flash, d->work, d->code->work_bytes) == WOM_ERROR_FLASH);
    d->chip.off = false;
    CHECK(wom_read(&memory, &byte, 1) == WOM_ERROR_EMPTY);
    CHECK(d->code->code->bank_bytes != 0 || wom_write(&memory, &byte, 1) == WOM_ERROR_UNSUPPORTED);
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    FILE *file = open_file(argv[1], "rb");
    const state none = {0};
    state earlier[KEPT] = {{0}};
    uint32_t count = 0;
    uint32_t longest = 0;
    for (state now; state_read(file, &now); count++) {
        device d;
        device_open(&d, now.code, now.cells);
        if (now.version == 0 && now.clean) {
            check_refusals(&d);
            longest = 0;
        }
        longest = now.length > longest ? now.length : longest;
        longest = d.code->image_bytes * 2 > longest ? d.code->image_bytes * 2 : longest;
        device_start(&d);
        check_read(&d, &now, longest);
        if (now.version != 0 && now.version != DAMAGED) {
            const state *present = &earlier[random_below(KEPT)];
            bool before = present->code == now.code && present->version < now.version && d.code->code->bank_bytes == 0;
            check_update(&d, &now, before ? present : &none, longest, before && count % 16 == 0);
        }
        if (d.code->code->bank_bytes != 0) {
            CHECK(wom_write(&d.memory, "more", 4) == 0);
            device_start(&d);
            CHECK(device_holds(&d, (const uint8_t *)"more", 4));
        }
        device_close(&d);
        state_free(&earlier[count % KEPT]);
        earlier[count % KEPT] = now;
    }
    for (uint32_t i = 0; i < KEPT; i++) {
        state_free(&earlier[i]);
    }
    fclose(file);
    CHECK(count > 0);
    printf("C read %lu memories that Java wrote\n", (unsigned long)count);
    return 0;
}
