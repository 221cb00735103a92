/*
 * Reads a polar block of format 1, by the steps of docs/spec/polar.md.
 *
 * `limbs` holds two words of `length` bits: the cells, and room for a round of the shuffle or for the scrambled
 * message. A limb has 32 bits here, so two make one limb of the specification.
 */
#include "internal.h"

#if WOM_POLAR

static uint64_t mix(uint64_t counter) {
    uint64_t z = (counter + 1) * UINT64_C(0x9E3779B97F4A7C15);
    z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
    return z ^ z >> 31;
}

uint32_t wom_polar_pad(uint64_t key, uint32_t i) {
    uint64_t pad = mix(key + UINT32_C(0x80000000) + i / 2);
    return (uint32_t)(i % 2 ? pad >> 32 : pad);
}

/* Rotates 64 bits to the left. */
static void rotate(uint32_t *pair, uint32_t bits) {
    uint32_t low = pair[bits / 32 % 2];
    uint32_t high = pair[1 - bits / 32 % 2];
    pair[0] = low << bits % 32 | high >> 1 >> (31 - bits % 32);
    pair[1] = high << bits % 32 | low >> 1 >> (31 - bits % 32);
}

/* Each round goes from one word of `limbs` to the other. */
static void shuffle(wom *m, uint32_t length, uint64_t key, bool back) {
    uint32_t *word = m->limbs;
    uint32_t *next = word + m->code->length / 32;
    size_t half = length / 128;
    uint32_t rounds = 2;
    while (UINT32_C(1) << (rounds - 2) < 2 * half) {
        rounds++;
    }
    for (uint32_t round = 0; round < rounds; round++) {
        for (size_t i = 0; i < half; i++) {
            uint64_t mask = mix(key + (back ? rounds - 1 - round : round) * half + i);
            uint32_t *low = word + (back ? 4 * i : 2 * i);
            uint32_t *high = back ? low + 2 : low + 2 * half;
            uint32_t *new_low = next + (back ? 2 * i : 4 * i);
            uint32_t *new_high = back ? new_low + 2 * half : new_low + 2;
            if (!back) {
                rotate(high, (uint32_t)mask);
            }
            for (size_t j = 0; j < 2; j++) {
                uint32_t swapped = (low[j] ^ high[j]) & (uint32_t)(j ? mask >> 32 : mask);
                new_low[j] = low[j] ^ swapped;
                new_high[j] = high[j] ^ swapped;
            }
            if (back) {
                rotate(new_high, 0 - (uint32_t)mask);
            }
        }
        uint32_t *done = next;
        next = word;
        word = done;
    }
    for (size_t i = 0; i < 4 * half; i++) {
        m->limbs[i] = word[i];
    }
}

void wom_polar_gather(wom *m, const uint8_t *cells, uint32_t length, uint64_t key) {
    for (size_t i = 0; i < length / 32; i++) {
        m->limbs[i] = i < m->code->cells / 32 ? WOM_LOAD_LIMB(cells + 4 * i) : UINT32_MAX;
    }
    shuffle(m, length, key, false);
}

#if WOM_WRITE
void wom_polar_scatter(wom *m, uint64_t key, uint8_t *cells) {
    shuffle(m, m->code->length, key, true);
    for (size_t i = 0; i < m->code->cells / 32; i++) {
        wom_store(cells + 4 * i, 4, m->limbs[i]);
    }
}
#endif

/* Transforms the word, and packs its frozen bits into zeros. */
static void read_frozen(uint32_t *word, uint32_t limbs, const uint32_t *frozen, uint32_t *out) {
    for (uint32_t step = 1; step < limbs; step *= 2) {
        for (uint32_t i = step; i < limbs; i = (i + 1) | step) {
            word[i - step] ^= word[i];
        }
    }
    uint32_t at = 0;
    for (uint32_t i = 0; i < limbs; i++) {
        uint32_t u = word[i];
        u ^= u >> 1 & 0x55555555;
        u ^= u >> 2 & 0x33333333;
        u ^= u >> 4 & 0x0F0F0F0F;
        u ^= u >> 8 & 0x00FF00FF;
        u ^= u >> 16;
        uint32_t mask = frozen[i];
        uint32_t count = 32;
        uint32_t bits = u;
        if (mask != UINT32_MAX) {
            for (bits = count = 0; mask != 0; mask &= mask - 1, count++) {
                bits |= (uint32_t)((u & mask & (0 - mask)) != 0) << count;
            }
        }
        out[at / 32] |= bits << at % 32;
        out[(at + 31) / 32] |= bits >> 1 >> (31 - at % 32);
        at += count;
    }
}

/* Adds the band's column of each erased cell to zeros. */
static void read_band(const wom_code *code, const uint32_t *word, uint32_t rows, uint32_t *out) {
    uint32_t stages = (rows + 63) / 64;
    uint32_t width = wom_min(code->band_limbs, stages);
    uint32_t stage = 0;
    for (uint32_t cell = 0; cell < code->cells; cell++) {
        if (word[cell / 32] >> cell % 32 & 1) {
            continue;
        }
        while (stage < stages - width
               && (uint64_t)(64 * (stage + 1) + 32 * (width - 1)) * code->cells < (uint64_t)(cell + 1) * rows) {
            stage++;
        }
        for (size_t l = 0; l < width; l++) {
            uint64_t entry = mix((uint64_t)cell * width + l);
            out[2 * (stage + l)] ^= (uint32_t)entry;
            out[2 * (stage + l) + 1] ^= (uint32_t)(entry >> 32);
        }
    }
}

/* Returns whether every word keeps its limit, and all raised cells lie in words. */
static bool read_words(wom *m, const uint8_t *cells, uint32_t weight, wom_message *message) {
    const wom_code *code = m->code;
    for (uint32_t word = 0; word < code->words; word++) {
        uint32_t own = wom_ball_read(m, cells, word * code->word_cells, message);
        if (own > code->word_weight) {
            return false;
        }
        weight -= own;
    }
    if (weight != 0) {
        message->crc = 0;
    }
    return true;
}

uint32_t wom_polar_read(wom *m, wom_message *message) {
    const wom_code *code = m->code;
    uint32_t at = wom_block_at(m, message->block);
    uint8_t *cells = (uint8_t *)m->limbs;
    uint8_t seeds[WOM_MAX_WRITES];
    wom_cells_read(m, at, cells, code->cells / 8);
    wom_cells_read(m, at + code->cells / 8, seeds, code->writes - 1U);
    uint32_t write = 1;
    uint32_t seeded = 1;
    for (uint32_t j = 2; j <= code->writes; j++) {
        if (seeds[j - 2] != 0) {
            write = j;
            seeded++;
        }
    }
    uint32_t weight = wom_weight(cells, code->cells / 8);
    uint32_t spent = write;
    while (weight > code->steps[spent - 1].max_weight) {
        spent++;
    }
    wom_message_start(m, message, write);
    if (spent != write || seeded != write) {
        return spent;
    }
    if (write == 1) {
        return read_words(m, cells, weight, message) ? 1 : 2 | WOM_TORN;
    }

    uint64_t key = wom_polar_key(write, seeds[write - 2]);
    bool band = write == code->writes && code->band_limbs != 0;
    uint32_t *bits = m->limbs + code->length / 32;
    wom_polar_gather(m, cells, band ? code->cells : code->length, key);
    wom_fill(bits, 0, code->length / 8);
    if (band) {
        read_band(code, m->limbs, 8 * message->bytes, bits);
    } else {
        read_frozen(m->limbs, code->length / 32, wom_polar_frozen(code, write), bits);
    }
    /* The message may be going to these very bytes, but never ahead of the limb that is read. */
    for (uint32_t i = 0; 4 * i < message->bytes; i++) {
        uint32_t limb = bits[i] ^ wom_polar_pad(key, i);
        wom_message_add(m, message, limb, 16);
        wom_message_add(m, message, limb >> 16, 16);
    }
    return write;
}

#endif
