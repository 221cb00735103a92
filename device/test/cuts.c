/*
 * cuts FILE SEED CODES: cuts each write of a life at every operation and in every way, and then the write after it
 * likewise. The memory must hold the record last read or the one last tried, and take a third. It does so for the first
 * few codes with banks. The file gets a sample of the memories, for Java to check.
 */
#include "cases.h"

#include <stdlib.h>
#include <string.h>

#define DEPTH 2
#define ERASES 2U

typedef struct {
    uint8_t bytes[256];
    bool written;
} record;

static FILE *samples;
static unsigned long cuts;

static record changed(const device *d, record next) {
    if (!next.written || random_below(2) == 0) {
        random_bytes(next.bytes, d->code->image_bytes);
    } else {
        next.bytes[random_below(d->code->image_bytes)] ^= (uint8_t)(1 + random_below(255));
    }
    next.written = true;
    return next;
}

static bool holds(device *d, const record *r) {
    uint8_t byte = 0;
    return r->written ? device_holds(d, r->bytes, d->code->image_bytes)
                      : wom_read(&d->memory, &byte, 1) == WOM_ERROR_EMPTY;
}

/* Leaves the device after the write that is not cut, and returns its record. The recursion is DEPTH deep. */
static record cut_everywhere(device *d, record held, int depth) { /* NOLINT(misc-no-recursion) */
    record next = changed(d, held);
    chip before;
    chip_open(&before, d->chip.size, 1, 0);
    chip_copy(&before, &d->chip);
    wom mounted = d->memory;
    uint8_t *work = memcpy(allocate(d->code->work_bytes + 1), d->work, d->code->work_bytes + 1);
    uint32_t erases = d->chip.erases;
    for (uint32_t trial = 0;; trial++) {
        chip_copy(&d->chip, &before);
        d->memory = mounted;
        memcpy(d->work, work, d->code->work_bytes + 1);
        d->chip.erases = erases;
        d->chip.cut_in = depth < DEPTH ? 1 + trial / TEARS : 0;
        d->chip.how = (tear)(trial % TEARS);
        int error = wom_write(&d->memory, next.bytes, d->code->image_bytes);
        bool cut = d->chip.off;
        CHECK(error == (cut ? WOM_ERROR_FLASH : 0));
        device_start(d);
        bool newer = holds(d, &next);
        CHECK(newer || (cut && holds(d, &held)));
        if (random_below(64) == 0) {
            device_save(d, !cut && !d->code->code->program_limit, samples);
        }
        if (!cut) {
            break;
        }
        cuts++;
        cut_everywhere(d, newer ? next : held, depth + 1);
    }
    free(work);
    chip_close(&before);
    return next;
}

int main(int argc, char **argv) {
    CHECK(argc == 4);
    samples = open_file(argv[1], "wb");
    random_seed((uint32_t)strtoul(argv[2], NULL, 10));
    unsigned long codes = strtoul(argv[3], NULL, 10);
    for (uint32_t code = 0; code < test_code_count && codes > 0; code++) {
        if (test_codes[code].code->bank_bytes != 0) {
            device d;
            device_open(&d, code, NULL);
            device_start(&d);
            for (record held = {{0}, false}; d.chip.erases < ERASES;) {
                held = cut_everywhere(&d, held, 0);
            }
            device_close(&d);
            codes--;
        }
    }
    CHECK(fclose(samples) == 0 && cuts > 0);
    printf("%lu cuts lost nothing\n", cuts);
    return 0;
}
