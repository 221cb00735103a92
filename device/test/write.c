/*
 * write FILE SEED: the C library takes each code with banks through several erases, with records of many kinds, some
 * cuts and a stuck cell. The file gets a sample of the memories, for Java to check.
 */
#include "cases.h"

#include <stdlib.h>
#include <string.h>

#define ERASES 3U

typedef struct {
    uint8_t bytes[256];
    uint32_t length;
} record;

/* Most records change a field of the last, so that patches and snapshots take turns. */
static record next_record(record last, uint32_t usual) {
    uint32_t kind = random_below(16);
    if (kind < 4 || last.length == 0) {
        last.length = kind == 0 ? random_below(usual + usual / 4 + 1) : usual;
        random_bytes(last.bytes, last.length);
    }
    for (uint32_t fields = kind < 12 ? 1 : 3; fields > 0 && last.length > 0; fields--) {
        last.bytes[random_below(last.length)]++;
    }
    return last;
}

static uint32_t live(uint32_t code, uint32_t stuck, FILE *file) {
    device d;
    device_open(&d, code, NULL);
    d.chip.stuck = stuck;
    device_start(&d);
    record held = {{0}, 0};
    bool torn = stuck != 0;
    uint32_t count = 0;
    for (; d.chip.erases < ERASES; count++) {
        record next = next_record(held, d.code->image_bytes);
        uint32_t version = d.memory.version;
        uint32_t erases = d.chip.erases;
        d.chip.cut_in = count > 0 && random_below(12) == 0 ? 1 + random_below(3) : 0;
        d.chip.how = (tear)random_below(TEARS);
        int error = wom_write(&d.memory, next.bytes, next.length);
        CHECK(error == (d.chip.off ? WOM_ERROR_FLASH : 0) && d.chip.erases <= erases + 1);
        torn = d.chip.off || stuck != 0 || (torn && d.code->code->program_limit);
        d.chip.off = false;
        d.chip.cut_in = 0;
        /* A mount must find what the library has kept in RAM, and after an error the library must do without one. */
        if (random_below(4) == 0) {
            device_start(&d);
        }
        if (device_holds(&d, next.bytes, next.length)) {
            CHECK(d.memory.version > version
                  || (held.length == next.length && !memcmp(held.bytes, next.bytes, next.length)));
            held = next;
        } else {
            CHECK(error != 0 && device_holds(&d, held.bytes, held.length) && d.memory.version == version);
        }
        if (error != 0 || d.chip.erases != erases || random_below(6) == 0) {
            device_save(&d, !torn, file);
        }
    }
    device_close(&d);
    return count;
}

static void check_edges(uint32_t code) {
    device d;
    device_open(&d, code, NULL);
    device_start(&d);
    uint32_t length = d.code->code->bank_bytes;
    uint8_t *image = allocate(length);
    random_bytes(image, length);
    /* A record that is too long changes nothing, and the longest one fits in each bank in turn. */
    while (wom_write(&d.memory, image, length) == WOM_ERROR_FULL) {
        CHECK(d.chip.erases == 0 && d.chip.programs[0] == 0 && length-- > 0);
    }
    image[0]++;
    CHECK(wom_write(&d.memory, image, length) == 0 && device_holds(&d, image, length));
    CHECK(wom_write(&d.memory, NULL, 0) == 0 && device_holds(&d, image, 0));

    /* An unchanged record touches nothing: any operation would be cut. */
    CHECK(wom_write(&d.memory, image, 1) == 0);
    d.chip.cut_in = 1;
    CHECK(wom_write(&d.memory, image, 1) == 0 && !d.chip.off);

    /* A chip that holds anything at all takes records. */
    random_bytes(d.chip.bytes, d.chip.size);
    memset(d.chip.programs, 0, d.chip.size);
    device_start(&d);
    CHECK(wom_read(&d.memory, image, length) < 0 && wom_write(&d.memory, image, length) == 0);
    device_start(&d);
    CHECK(device_holds(&d, image, length) && d.memory.version == 1);
    free(image);
    device_close(&d);
}

int main(int argc, char **argv) {
    CHECK(argc == 3);
    FILE *file = open_file(argv[1], "wb");
    random_seed((uint32_t)strtoul(argv[2], NULL, 10));
    uint32_t count = 0;
    for (uint32_t code = 0; code < test_code_count; code++) {
        const wom_code *c = test_codes[code].code;
        if (c->bank_bytes != 0) {
            count += live(code, 0, file);
            count += live(code, 1 + random_below(8 * c->blocks * c->block_bytes - 1), file);
            check_edges(code);
        }
    }
    CHECK(fclose(file) == 0 && count > 0);
    printf("C wrote %lu records\n", (unsigned long)count);
    return 0;
}
