#include "cases.h"

#include "codes.h"

#include <stdlib.h>
#include <string.h>

#define FIELDS 5

FILE *open_file(const char *name, const char *mode) {
    FILE *file = fopen(name, mode);
    CHECK(file != NULL);
    return file;
}

static uint8_t *read_bytes(FILE *file, uint32_t count) {
    uint8_t *bytes = allocate(count);
    CHECK(fread(bytes, 1, count, file) == count);
    return bytes;
}

bool state_read(FILE *file, state *s) {
    uint8_t head[4 * FIELDS];
    uint32_t fields[FIELDS] = {0};
    if (fread(head, 1, sizeof head, file) != sizeof head) {
        return false;
    }
    for (uint32_t i = 0; i < sizeof head; i++) {
        fields[i / 4] |= (uint32_t)head[i] << i % 4 * 8;
    }
    *s = (state){fields[0], fields[1], fields[2], fields[3], fields[4], NULL, NULL};
    s->cells = read_bytes(file, s->cell_bytes);
    s->image = read_bytes(file, s->length);
    return true;
}

void state_free(state *s) {
    free(s->cells);
    free(s->image);
    *s = (state){0};
}

void device_open(device *d, uint32_t code, const uint8_t *cells) {
    const test_code *c = d->code = &test_codes[code];
    chip_open(&d->chip, c->memory_bytes, c->code->bank_bytes, c->code->erased);
    d->chip.most_programs = c->most_programs;
    d->chip.unit_bytes = c->unit_bytes;
    if (cells != NULL) {
        memcpy(d->chip.bytes, cells, c->memory_bytes);
    }
    /* One byte more, so that the library gets the worst alignment. */
    d->work = allocate(c->work_bytes + 1);
}

void device_close(device *d) {
    chip_close(&d->chip);
    free(d->work);
}

void device_start(device *d) {
    d->chip.off = false;
    d->chip.cut_in = 0;
    memset(d->work, 0xA5, d->code->work_bytes + 1);
    CHECK(wom_mount(&d->memory, d->code->code, &d->chip.flash, d->work + 1, d->code->work_bytes) == 0);
}

bool device_holds(device *d, const uint8_t *image, uint32_t length) {
    uint8_t *out = allocate(length);
    bool same = wom_read(&d->memory, out, length) == (int32_t)length && memcmp(out, image, length) == 0;
    free(out);
    return same;
}

void device_save(device *d, bool clean, FILE *file) {
    uint8_t *image = allocate(d->chip.size);
    int32_t length = wom_read(&d->memory, image, d->chip.size);
    CHECK(length >= 0 || length == WOM_ERROR_EMPTY);
    uint32_t fields[FIELDS] = {(uint32_t)(d->code - test_codes), d->memory.version, clean, d->chip.size,
                               length < 0 ? 0 : (uint32_t)length};
    for (uint32_t i = 0; i < 4 * FIELDS; i++) {
        fputc((uint8_t)(fields[i / 4] >> i % 4 * 8), file);
    }
    CHECK(fwrite(d->chip.bytes, 1, d->chip.size, file) == d->chip.size);
    CHECK(fwrite(image, 1, fields[4], file) == fields[4]);
    free(image);
}
