/*
 * Prints how many records a simulated chip takes for each erase of 4 KiB, with the codes of wom.core.device.BenchCases
 * and in a bare log. With -DLITTLEFS it does the same for littlefs, on the same chip.
 */
#include "cases.h"

#include <string.h>

#define SECTOR_BYTES 4096U
#define SIZES 3U
#define FIELD_BYTES 4U
#define CHECKSUM_BYTES 4U
#define ERASES 20U

/* Stores a record, and reads it back. */
typedef void store(device *d, const uint8_t *record, uint32_t count, bool first);

static void store_wom(device *d, const uint8_t *record, uint32_t count, bool first) {
    if (first) {
        device_start(d);
    }
    CHECK(wom_write(&d->memory, record, count) == 0 && device_holds(d, record, count));
}

#ifdef LITTLEFS
#include "lfs.h"

static int lfs_chip_read(const struct lfs_config *c, lfs_block_t block, lfs_off_t at, void *out, lfs_size_t count) {
    chip *flash = c->context;
    return flash->flash.read(flash, block * SECTOR_BYTES + at, out, count);
}

static int lfs_chip_program(const struct lfs_config *c, lfs_block_t block, lfs_off_t at, const void *in,
                            lfs_size_t count) {
    chip *flash = c->context;
    return flash->flash.program(flash, block * SECTOR_BYTES + at, in, count);
}

static int lfs_chip_erase(const struct lfs_config *c, lfs_block_t block) {
    chip *flash = c->context;
    return flash->flash.erase(flash, block * SECTOR_BYTES, SECTOR_BYTES);
}

static int lfs_chip_sync(const struct lfs_config *c) {
    (void)c;
    return 0;
}

/* The settings that suit it best: single bytes are programmed, and the one file is inlined in its directory. */
static void store_littlefs(device *d, const uint8_t *record, uint32_t count, bool first) {
    static struct lfs_config config;
    static lfs_t lfs;
    if (first) {
        config = (struct lfs_config){.context = &d->chip,
                                     .read = lfs_chip_read,
                                     .prog = lfs_chip_program,
                                     .erase = lfs_chip_erase,
                                     .sync = lfs_chip_sync,
                                     .read_size = 1,
                                     .prog_size = 1,
                                     .block_size = SECTOR_BYTES,
                                     .block_count = 2,
                                     .block_cycles = -1,
                                     .cache_size = 512,
                                     .lookahead_size = 16};
        CHECK(lfs_format(&lfs, &config) == 0 && lfs_mount(&lfs, &config) == 0);
    }
    lfs_file_t file;
    uint8_t back[256];
    CHECK(lfs_file_open(&lfs, &file, "s", LFS_O_WRONLY | LFS_O_CREAT) == 0);
    CHECK(lfs_file_write(&lfs, &file, record, count) == (lfs_ssize_t)count && lfs_file_close(&lfs, &file) == 0);
    CHECK(lfs_file_open(&lfs, &file, "s", LFS_O_RDONLY) == 0);
    CHECK(lfs_file_read(&lfs, &file, back, count) == (lfs_ssize_t)count && lfs_file_close(&lfs, &file) == 0);
    CHECK(memcmp(back, record, count) == 0);
}
#endif

/* Counts from the third erase on, so that no formatting counts. */
static unsigned long per_erase(store *keep, uint32_t code, bool one_field) {
    device d;
    device_open(&d, code, NULL);
    uint8_t record[256];
    uint32_t bytes = d.code->image_bytes;
    unsigned long count = 0;
    for (bool first = true; d.chip.erases < 3 + ERASES; first = false) {
        bool whole = first || !one_field;
        random_bytes(record + (whole ? 0 : FIELD_BYTES * random_below(bytes / FIELD_BYTES)),
                     whole ? bytes : FIELD_BYTES);
        count += d.chip.erases >= 3;
        keep(&d, record, bytes, first);
    }
    device_close(&d);
    return (count + ERASES / 2) / ERASES;
}

static void print_row(const char *name, store *keep) {
    printf("| %s |", name);
    for (uint32_t code = 0; code < SIZES; code++) {
        unsigned long random = per_erase(keep, code, false);
        printf(" %lu / %lu |", random, per_erase(keep, code, true));
    }
    printf("\n");
}

int main(void) {
    printf("| All new / one field of 4 B | 16 B | 64 B | 256 B |\n|---|--:|--:|--:|\n");
    print_row("`wom_write`", store_wom);
#ifdef LITTLEFS
    print_row("littlefs, one file", store_littlefs);
#endif
    /* An entry is the record and a checksum. In a log of fields, later ones are a number, a field and a checksum. */
    printf("| A bare log of records / of fields |");
    for (uint32_t code = 0; code < SIZES; code++) {
        unsigned long whole = test_codes[code].image_bytes + CHECKSUM_BYTES;
        printf(" %lu / %lu |", SECTOR_BYTES / whole, 1 + (SECTOR_BYTES - whole) / (1 + FIELD_BYTES + CHECKSUM_BYTES));
    }
    printf("\n");
    return 0;
}
