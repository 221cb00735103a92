/*
 * Reads a block of the hash family, one word at a time. After a later write the word y carries the low bits of a y + b.
 *
 * With w limbs to a word, `limbs` holds y (w), b (w), the product (2w + 2), and a times each of the 16 polynomials of
 * four bits (w + 1 each).
 */
#include "internal.h"

#if WOM_HASH

static void read_word(wom *m, uint32_t at, uint32_t *out) {
    uint32_t bytes = m->code->word_cells / 8;
    wom_cells_read(m, at, (uint8_t *)out, bytes);
    for (uint32_t i = 0; i < bytes; i += 4) {
        out[i / 4] = wom_load((uint8_t *)out + i, wom_min(4, bytes - i));
    }
}

static void add(uint32_t *to, const uint32_t *from, uint32_t count) {
    const uint32_t *end = from + count;
    do {
        *to++ ^= *from++;
    } while (from != end);
}

static void shift_up(uint32_t *to, const uint32_t *from, uint32_t count, uint32_t bits) {
    uint32_t carry = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t limb = from[i];
        to[i] = limb << bits | carry;
        carry = limb >> (32 - bits);
    }
}

/* Clears the top of a product, by as many bits at a time as the modulus has zeros after its first term. */
static void reduce(const uint16_t *polynomial, uint32_t *product) {
    uint32_t n = polynomial[0];
    uint32_t step = wom_min(32, n - polynomial[1]);
    for (uint32_t top = n; top > 0;) {
        top -= wom_min(step, top);
        const uint32_t *high = product + (n + top) / 32;
        uint32_t bits = high[0] >> (n + top) % 32 | high[1] << 1 << (31 - (n + top) % 32);
        const uint16_t *term = polynomial;
        do {
            uint32_t at = top + *term;
            product[at / 32] ^= bits << at % 32;
            product[at / 32 + 1] ^= bits >> 1 >> (31 - at % 32);
        } while (*term++ != 0);
    }
}

uint32_t wom_hash_read(wom *m, wom_message *message) {
    const wom_code *code = m->code;
    uint32_t bytes = code->word_cells / 8;
    uint32_t at = wom_block_at(m, message->block);
    uint32_t indices = at + code->cells / 8;
    uint32_t write = 1;
    for (uint32_t slot = 0; slot + 1 < code->writes; slot++) {
        write += wom_cells_weight(m, indices + 2 * slot * bytes, bytes) != 0;
    }
    wom_message_start(m, message, write);

    size_t w = (bytes + 3) / 4;
    uint32_t row = (uint32_t)w + 1;
    uint32_t *y = m->limbs;
    uint32_t *b = y + w;
    uint32_t *product = b + w;
    uint32_t *multiples = product + 2 * w + 2;
    if (write > 1) {
        wom_fill(multiples, 0, 2 * 4 * row);
        read_word(m, indices + 2 * (write - 2) * bytes, multiples + row);
        read_word(m, indices + (2 * (write - 2) + 1) * bytes, b);
        for (size_t v = 2; v < 16; v++) {
            shift_up(multiples + v * row, multiples + v / 2 * row, row, 1);
            add(multiples + v * row, multiples + v % 2 * row, row);
        }
    }
    for (; at < indices && m->error == 0; at += bytes) {
        if (write == 1) {
            wom_cells_read(m, at, (uint8_t *)y, bytes);
            wom_ball_read(m, (uint8_t *)y, 0, message);
            continue;
        }
        read_word(m, at, y);
        wom_fill(product, 0, 2 * 4 * row);
        for (uint32_t low = 32; low > 0;) {
            low -= 4;
            shift_up(product, product, 2 * (row - 1), 4);
            for (size_t i = 0; i < w; i++) {
                add(product + i, multiples + (size_t)(y[i] >> low & 15) * row, row);
            }
        }
        reduce(code->polynomial, product);
        uint32_t bits = code->steps[write - 1].word_bits;
        for (uint32_t i = 0; i < bits; i += 16) {
            wom_message_add(m, message, (product[i / 32] ^ b[i / 32]) >> i % 32, wom_min(16, bits - i));
        }
    }
    return write;
}

#endif
