#include "chip.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint64_t random_state = 1;

void check_failed(const char *file, int line, const char *condition) {
    printf("%s:%d: failed: %s\n", file, line, condition);
    fflush(stdout);
    abort();
}

void random_seed(uint32_t seed) {
    random_state = seed;
}

uint32_t random_below(uint32_t bound) {
    random_state = random_state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)((random_state >> 32) * bound >> 32);
}

void random_bytes(uint8_t *out, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        out[i] = (uint8_t)random_below(256);
    }
}

uint8_t *allocate(size_t bytes) {
    uint8_t *memory = malloc(bytes > 0 ? bytes : 1);
    CHECK(memory != NULL);
    return memory;
}

static bool is_applied(tear how, uint32_t cell, uint32_t chosen, uint32_t cells) {
    switch (how) {
    case TEAR_NONE:
        return false;
    case TEAR_ONE:
        return cell == chosen;
    case TEAR_START:
        return cell < chosen;
    case TEAR_RANDOM:
        return random_below(cells) <= chosen;
    case TEAR_ALL_BUT_ONE:
        return cell != chosen;
    default:
        return true;
    }
}

/* Moves bytes towards these, or with NULL towards erased ones. Returns whether any cell changed. */
static bool change(chip *c, uint32_t at, const uint8_t *in, uint32_t count) {
    c->off = c->cut_in > 0 && --c->cut_in == 0;
    uint32_t cells = 0;
    for (uint32_t i = 0; i < count && c->off; i++) {
        cells += (uint32_t)__builtin_popcount(c->bytes[at + i] ^ (in ? in[i] : c->erased));
    }
    uint32_t chosen = c->off ? random_below(cells) : 0;
    uint32_t cell = 0;
    bool changed = false;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t flips = c->bytes[at + i] ^ (in ? in[i] : c->erased);
        for (uint32_t bit = 1; c->off && bit < 256; bit *= 2) {
            flips &= (flips & bit) && !is_applied(c->how, cell++, chosen, cells) ? ~bit : ~0U;
        }
        flips &= c->stuck != 0 && c->stuck / 8 == at + i ? ~(1U << c->stuck % 8) : ~0U;
        c->bytes[at + i] ^= (uint8_t)flips;
        changed |= flips != 0;
    }
    return changed;
}

static int chip_read(void *context, uint32_t at, void *out, uint32_t count) {
    const chip *c = context;
    CHECK(at <= c->size && count <= c->size - at);
    memcpy(out, c->bytes + at, count);
    return c->off;
}

static int chip_program(void *context, uint32_t at, const void *in, uint32_t count) {
    chip *c = context;
    const uint8_t *bytes = in;
    CHECK(!c->off && at <= c->size && count <= c->size - at);
    for (uint32_t i = 0; i < count; i++) {
        bool lowers = ((c->bytes[at + i] ^ c->erased) & ~(bytes[i] ^ c->erased)) != 0;
        CHECK(!lowers || (c->stuck != 0 && c->stuck / 8 == at + i));
    }
    /* A program that was cut before it changed a cell leaves no trace, so no writer can count it. */
    if (change(c, at, bytes, count) || !c->off) {
        for (uint32_t unit = at / c->unit_bytes; unit * c->unit_bytes < at + count; unit++) {
            CHECK(c->programs[unit]++ < c->most_programs);
        }
    }
    return c->off;
}

static int chip_erase(void *context, uint32_t at, uint32_t count) {
    chip *c = context;
    CHECK(!c->off && at <= c->size && count <= c->size - at && at % c->sector_bytes == 0 && count == c->sector_bytes);
    change(c, at, NULL, count);
    c->erases++;
    if (!c->off) {
        memset(c->programs + at / c->unit_bytes, 0, count / c->unit_bytes);
    }
    return c->off;
}

void chip_open(chip *c, uint32_t size, uint32_t sector_bytes, uint8_t erased) {
    *c = (chip){.flash = {chip_read, chip_program, chip_erase, c},
                .bytes = memset(allocate(size), erased, size),
                .size = size,
                .sector_bytes = sector_bytes,
                .erased = erased,
                .programs = memset(allocate(size), 0, size),
                .most_programs = UINT32_MAX,
                .unit_bytes = 1};
}

void chip_close(chip *c) {
    free(c->bytes);
    free(c->programs);
}

void chip_copy(chip *to, const chip *from) {
    memcpy(to->bytes, from->bytes, from->size);
    memcpy(to->programs, from->programs, from->size);
    to->off = false;
    to->cut_in = 0;
}
