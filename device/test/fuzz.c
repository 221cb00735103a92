/*
 * The target for libFuzzer. An input is a byte that picks a code, and then the cells. WOM_READER names the reader:
 *
 *   hash, polar  the codes of that family
 *   records      the layers above the blocks
 *
 * Few mutations get past a checksum, so for `records` a block is just its write number and its message. block.c is
 * compiled with wom_block_read renamed, and this file stands in for it.
 *
 * The first corpus is made from the memories that Java wrote.
 */
#include "../src/internal.h"
#include "cases.h"

#include <stdlib.h>
#include <string.h>

#define SLOT_BYTES 8192U

uint32_t real_block_read(wom *m, uint32_t block, uint32_t skip, wom_area *out);
int LLVMFuzzerInitialize(const int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const char *reader;
static bool bare;

uint32_t wom_block_read(wom *m, uint32_t block, uint32_t skip, wom_area *out) {
    if (!bare) {
        return real_block_read(m, block, skip, out);
    }
    uint8_t *cells = allocate(m->code->block_bytes);
    wom_cells_read(m, wom_block_at(m, block), cells, m->code->block_bytes);
    uint32_t write = 1 + (cells[0] & 15U) % m->code->writes;
    uint32_t bytes = m->code->steps[write - 1].message_bytes - WOM_CHECKSUM_BYTES - skip;
    bytes = wom_min(bytes, out->room - out->length);
    for (uint32_t done = 0, part = bytes; done < bytes && m->error == 0; done += part, part = bytes - done) {
        uint8_t *end = wom_area_end(m, out, &part);
        memcpy(end, cells + 1 + skip + done, part);
        wom_area_grow(m, out, part);
    }
    write |= cells[0] & WOM_TORN;
    free(cells);
    return write;
}

/* Bare blocks are not what the writer takes them for, so it would break the chip's rules. */
static int program_nothing(void *context, uint32_t at, const void *in, uint32_t count) {
    (void)in;
    CHECK(at + count <= ((const chip *)context)->size);
    return 0;
}

static bool is_taken(uint32_t code) {
    return (test_codes[code].code->length == 0) == (strcmp(reader, "hash") == 0);
}

/* Replaces each block that is not blank by its write number and its message. */
static void lay_bare(state *s) {
    device d;
    device_open(&d, s->code, s->cells);
    device_start(&d);
    const wom_code *code = d.code->code;
    for (uint32_t block = 0; block < code->blocks; block++) {
        uint8_t *cells = s->cells + wom_block_at(&d.memory, block);
        if (wom_cells_weight(&d.memory, wom_block_at(&d.memory, block), code->block_bytes) > 0) {
            wom_area area;
            memset(cells, 0, code->block_bytes);
            wom_area_in_ram(&area, cells + 1, code->block_bytes - 1);
            cells[0] = (uint8_t)(real_block_read(&d.memory, block, 0, &area) - 1) | 0x40;
            for (uint32_t i = 0; i < code->block_bytes; i++) {
                cells[i] ^= code->erased;
            }
        }
    }
    device_close(&d);
}

int LLVMFuzzerInitialize(const int *argc, char ***argv) {
    (void)argc;
    (void)argv;
    reader = getenv("WOM_READER");
    CHECK(reader != NULL);
    bool records = strcmp(reader, "records") == 0;
    FILE *file = open_file("java.states", "rb");
    unsigned count = 0;
    for (state s; state_read(file, &s); state_free(&s)) {
        if (is_taken(s.code) && s.code < 256 && (s.version <= 3 || s.version % 4 == 0)) {
            if (records) {
                lay_bare(&s);
            }
            char name[64];
            snprintf(name, sizeof name, "%s/seed-%u", reader, count++);
            FILE *seed = open_file(name, "wb");
            fputc((int)s.code, seed);
            CHECK(fwrite(s.cells, 1, s.cell_bytes, seed) == s.cell_bytes && fclose(seed) == 0);
        }
    }
    fclose(file);
    bare = records;
    return 0;
}

/* What wom_update puts in a slot must be what wom_read gave. */
static void update(device *d, const uint8_t *image, int32_t length) {
    chip c;
    chip_open(&c, 3 * SLOT_BYTES, 1024, 0xFF);
    wom_slot target = {&c.flash, 0, SLOT_BYTES, 1024, 0, 0};
    wom_slot scratch = {&c.flash, SLOT_BYTES, 2 * SLOT_BYTES, 1024, 0, 0};
    if (wom_update(&d->memory, NULL, &target, &scratch, 0) > 0 && length >= 0) {
        CHECK(target.length == (uint32_t)length && memcmp(c.bytes, image, target.length) == 0);
    }
    chip_close(&c);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0 || data[0] >= test_code_count || !is_taken(data[0])) {
        return 0;
    }
    device d;
    device_open(&d, data[0], NULL);
    memcpy(d.chip.bytes, data + 1, size - 1 < d.chip.size ? size - 1 : d.chip.size);
    d.chip.flash.program = bare ? program_nothing : d.chip.flash.program;
    device_start(&d);
    uint32_t room = size % 2 ? 3 * SLOT_BYTES : wom_min(SLOT_BYTES, d.memory.length + (uint32_t)size % 1024);
    uint8_t *image = allocate(room);
    int32_t length = wom_read(&d.memory, image, room);
    CHECK(length < 0 || ((uint32_t)length <= room && (uint32_t)length == d.memory.length));
    update(&d, image, length);
    /* Whatever the banks held, a write that succeeds is what they hold then. */
    if (d.code->code->bank_bytes != 0) {
        d.chip.most_programs = UINT32_MAX;
        uint32_t count = length > 0 ? (uint32_t)length : wom_min(room, 1);
        memset(image, 7, wom_min(count, 1));
        if (wom_write(&d.memory, image, count) == 0) {
            device_start(&d);
            CHECK(device_holds(&d, image, count));
        }
    }
    free(image);
    device_close(&d);
    return 0;
}
