/*
 * A polar write, by successive cancellation on 16-bit log-likelihood ratios. A positive belief says that a cell stays
 * erased. The planner sets the weight limits with exact updates on floats, which these follow closely enough.
 *
 * `beliefs` holds one node of each level, the root first. A node comes in with the beliefs about its bits, and goes out
 * with the bits themselves: (l + r, r), where l and r are those of its children.
 */
#include "internal.h"

#if WOM_WRITE

/* Only locked cells make a belief certain, so all others are held below half of that. */
#define CERTAIN 32767
#define LIKELY 16000
/* Two beliefs that differ by this much no longer soften each other. */
#define REACH 512

typedef struct {
    const uint32_t *frozen;
    const uint8_t *message;
    uint64_t key;
    uint32_t position, bit, pad;
} walk;

static int32_t magnitude(int32_t belief) {
    return belief < 0 ? -belief : belief;
}

/* A parabola that stands for log(1 + exp(-x)). */
static int32_t softness(int32_t x) {
    return x < REACH ? (REACH - x) * (REACH - x) / (4 * REACH) : 0;
}

/* The belief about the sum of two bits. */
static int16_t sum(int32_t a, int32_t b) {
    int32_t x = magnitude(a);
    int32_t y = magnitude(b);
    int32_t least = x < y ? x : y;
    if (least != CERTAIN) {
        least += softness(x + y) - softness(magnitude(x - y));
    }
    return (int16_t)((a < 0) != (b < 0) ? -least : least);
}

/* Two beliefs about the same bit. If both are certain and disagree, the attempt ends in a conflict anyway. */
static int16_t join(int32_t a, int32_t b) {
    if (magnitude(a) == CERTAIN || magnitude(b) == CERTAIN) {
        return (int16_t)(magnitude(a) == CERTAIN ? a : b);
    }
    return (int16_t)(a + b > LIKELY ? LIKELY : a + b < -LIKELY ? -LIKELY : a + b);
}

/* A frozen position takes the next bit of the scrambled message. */
static int16_t next_bit(walk *w) {
    uint32_t bit = w->bit++;
    w->position++;
    w->pad = bit % 32 == 0 ? wom_polar_pad(w->key, bit / 32) : w->pad >> 1;
    return (int16_t)((wom_bit(w->message, bit) ^ w->pad) & 1);
}

/* Whether none of the next so many positions is frozen. Most nodes are such, and need no walk. */
static bool is_open(const walk *w, uint32_t count) {
    const uint32_t *frozen = w->frozen + w->position / 32;
    uint32_t any = count < 32 ? *frozen >> w->position % 32 << (32 - count) : 0;
    for (uint32_t i = 0; i < count / 32; i++) {
        any |= frozen[i];
    }
    return any == 0;
}

/* The recursion is as deep as the logarithm of the length: 11 calls for 2,048 cells, and never more than 22. */
static void decide(walk *w, int16_t *node, uint32_t half) { /* NOLINT(misc-no-recursion) */
    int16_t *upper = node + half;
    int16_t *child = upper + half;
    for (int side = 0; side < 2; side++) {
        for (uint32_t i = 0; i < half; i++) {
            if (side == 0) {
                child[i] = sum(node[i], upper[i]);
            } else {
                int16_t left = child[i];
                child[i] = join(left ? -node[i] : node[i], upper[i]);
                node[i] = left;
            }
        }
        if (is_open(w, half)) {
            for (uint32_t i = 0; i < half; i++) {
                child[i] = (int16_t)(child[i] < 0);
            }
            w->position += half;
        } else if (half == 1) {
            *child = next_bit(w);
        } else {
            decide(w, child, half / 2);
        }
    }
    for (uint32_t i = 0; i < half; i++) {
        node[i] = (int16_t)(node[i] ^ child[i]);
        upper[i] = child[i];
    }
}

bool wom_polar_attempt(wom *m, uint32_t write, uint32_t seed) {
    const wom_code *code = m->code;
    const wom_step *step = &code->steps[write - 1];
    walk w = {wom_polar_frozen(code, write), m->message, wom_polar_key(write, seed), 0, 0, 0};
    wom_polar_gather(m, m->cells, code->length, w.key);
    for (uint32_t i = 0; i < code->length; i++) {
        m->beliefs[i] = (int16_t)(m->limbs[i / 32] >> i % 32 & 1 ? -CERTAIN : step->belief);
    }
    decide(&w, m->beliefs, code->length / 2);
    uint32_t weight = 0;
    for (uint32_t i = 0; i < code->length; i++) {
        uint32_t cell = UINT32_C(1) << i % 32;
        if (m->beliefs[i]) {
            m->limbs[i / 32] |= cell;
            weight++;
        } else if (m->limbs[i / 32] & cell) {
            return false;
        }
    }
    if (weight - (code->length - code->cells) > step->max_weight) {
        return false;
    }
    wom_polar_scatter(m, w.key, m->cells);
    m->cells[code->cells / 8 + write - 2] = (uint8_t)seed;
    return true;
}

#endif
