/*
 * The first write of both families, which numbers the words of limited weight in chunks of 16 cells: see "Numbering the
 * first write" in docs/spec/hash.md.
 *
 * Entry (i, r) of `counts` has e(i, r) in its top 16 bits, and N(i + 1, r) / 2^e(i, r) below. At chunk i, with r cells
 * left to raise, only the bits of the number from e(i, r) up matter. Those are `top`, and they fit in 64 bits.
 */
#include "internal.h"

#define CHUNK 16U
#define MANTISSA ((UINT64_C(1) << 48) - 1)

static uint32_t choose(uint32_t size, uint32_t weight) {
    uint32_t count = weight <= size;
    for (uint32_t i = 0; i < weight && count > 0; i++) {
        count = count * (size - i) / (i + 1);
    }
    return count;
}

static const uint64_t *state(const wom_code *code, uint32_t chunk, uint32_t left) {
    return code->counts + (size_t)chunk * (code->word_weight + 1) + left;
}

static uint32_t exponent(const uint64_t *entry) {
    return (uint32_t)(*entry >> 48);
}

/* The ways to go on after a chunk of this weight, in the units of `top`. */
static uint64_t unit(const uint64_t *entry, uint32_t weight) {
    uint32_t shift = exponent(entry) - exponent(entry - weight);
    return (*(entry - weight) & MANTISSA) >> wom_min(63, shift);
}

/* The cells of one chunk of the word that starts at this cell. It reads up to two bytes past them. */
static uint32_t chunk_of(const wom_code *code, const uint8_t *cells, uint32_t first, uint32_t chunk) {
    uint32_t at = first + CHUNK * chunk;
    return wom_load(cells + at / 8, 3) >> at % 8
           & ((UINT32_C(1) << wom_min(CHUNK, code->word_cells - CHUNK * chunk)) - 1);
}

uint32_t wom_ball_read(wom *m, const uint8_t *cells, uint32_t first, wom_message *message) {
    const wom_code *code = m->code;
    uint32_t total = 0;
    uint32_t chunk = 0;
    for (; CHUNK * chunk < code->word_cells; chunk++) {
        for (uint32_t rest = chunk_of(code, cells, first, chunk); rest != 0; rest &= rest - 1) {
            total++;
        }
    }
    if (total > code->word_weight) {
        return total;
    }
    /* From the last chunk to the first the exponent rises, so the number comes out lowest bit first. */
    uint32_t bits = code->steps[0].word_bits;
    uint32_t left = code->word_weight - total;
    uint32_t done = 0;
    uint64_t top = 0;
    while (chunk-- > 0) {
        uint32_t size = wom_min(CHUNK, code->word_cells - CHUNK * chunk);
        uint32_t weight = 0;
        uint32_t rank = 0;
        for (uint32_t i = 0, rest = chunk_of(code, cells, first, chunk); rest != 0; i++, rest >>= 1) {
            if (rest & 1) {
                rank += choose(i, ++weight);
            }
        }
        left += weight;
        const uint64_t *entry = state(code, chunk, left);
        uint32_t settled = exponent(entry);
        settled = wom_min(bits, settled);
        while (done < settled) {
            uint32_t count = wom_min(16, settled - done);
            wom_message_add(m, message, (uint32_t)top, count);
            top >>= count;
            done += count;
        }
        for (uint32_t w = 0; w <= weight; w++) {
            top += (w < weight ? choose(size, w) : rank) * unit(entry, w);
        }
    }
    for (; done < bits; done += 16, top >>= 16) {
        wom_message_add(m, message, (uint32_t)top, wom_min(16, bits - done));
    }
    return total;
}

#if WOM_WRITE
void wom_ball_write(const wom_code *code, const uint8_t *message, uint8_t *cells) {
    uint32_t bits = code->steps[0].word_bits;
    for (uint32_t word = 0; word < code->words; word++) {
        uint32_t left = code->word_weight;
        uint32_t unread = bits;
        uint64_t top = 0;
        for (uint32_t chunk = 0; CHUNK * chunk < code->word_cells; chunk++) {
            const uint64_t *entry = state(code, chunk, left);
            while (unread > exponent(entry)) {
                uint32_t at = word * bits + --unread;
                top = top << 1 | (at < 8 * code->steps[0].message_bytes ? wom_bit(message, at) : 0);
            }
            uint32_t size = wom_min(CHUNK, code->word_cells - CHUNK * chunk);
            uint32_t weight = 0;
            for (; top >= choose(size, weight) * unit(entry, weight); weight++) {
                top -= choose(size, weight) * unit(entry, weight);
            }
            uint64_t step = unit(entry, weight);
            left -= weight;
            /* The chunks that leave cell i erased come before those that raise it. */
            for (uint32_t i = size; weight > 0 && i-- > 0;) {
                uint64_t before = choose(i, weight) * step;
                if (top >= before) {
                    uint32_t cell = word * code->word_cells + CHUNK * chunk + i;
                    cells[cell / 8] |= (uint8_t)(1U << cell % 8);
                    top -= before;
                    weight--;
                }
            }
        }
    }
}
#endif
