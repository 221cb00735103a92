/*
 * Unpacks raw LZMA2 with a preset dictionary. It keeps no window in RAM: a match is read back from the dictionary or
 * from the output, and so only the probabilities take memory. A position counts from the dictionary's first byte.
 */
#include "internal.h"

#if WOM_LZMA

#define STATES 12U
#define LITERAL_STATES 7U
#define MOST_PB 2U
#define MOST_LITERAL_BITS 2U
#define POSITIONS (1U << MOST_PB)
#define LEAST_RANGE (UINT32_C(1) << 24)

/* The probabilities of a length: two choices, a tree of 3 bits for each position after either, and one of 8 bits. */
enum { SHORT = 2, MIDDLE = SHORT + 8 * POSITIONS, LONG = MIDDLE + 8 * POSITIONS, LENGTH_SIZE = LONG + 256 };

/* Where each group of probabilities starts. */
enum {
    IS_MATCH = 0,
    IS_LONG = IS_MATCH + STATES * POSITIONS,
    IS_REPEAT = IS_LONG + STATES * POSITIONS, /* four choices for each state */
    SLOT = IS_REPEAT + 4 * STATES,
    NEAR = SLOT + 4 * 64,
    ALIGN = NEAR + 114,
    MATCH_LENGTH = ALIGN + 16,
    REPEAT_LENGTH = MATCH_LENGTH + LENGTH_SIZE,
    LITERAL = REPEAT_LENGTH + LENGTH_SIZE,
    END = LITERAL + (0x300 << MOST_LITERAL_BITS)
};

typedef char probabilities_fit[END == WOM_PROBABILITIES ? 1 : -1];

typedef struct {
    wom *m;
    wom_cursor *in;
    wom_reader *read;
    void *dictionary;
    uint32_t dictionary_bytes;
    wom_area *out;
    uint32_t first; /* where the stream starts in the area */
    uint32_t position;
    uint32_t range, code;
    uint32_t state, distances[4]; /* each is 1 less than how far its match looks back */
    uint32_t lc, lp, pb;
    uint8_t before; /* the byte before the position */
} decoder;

/* Takes in the next byte, which is due whenever the range falls below LEAST_RANGE. */
static void widen(decoder *d) {
    d->range <<= 8;
    d->code = d->code << 8 | wom_byte(d->m, d->in);
}

static uint32_t bit(decoder *d, uint32_t context) {
    uint16_t *chance = d->m->probabilities + context;
    uint32_t bound = (d->range >> 11) * *chance;
    uint32_t one = 0;
    /* The chance moves by a 32nd of its way to 2048 or to 0. With this goal the rounding is right for both. */
    uint32_t goal = 2048;
    if (d->code >= bound) {
        d->code -= bound;
        bound = d->range - bound;
        goal = 31;
        one = 1;
    }
    *chance = (uint16_t)(*chance + ((goal - *chance) >> 5));
    d->range = bound;
    if (bound < LEAST_RANGE) {
        widen(d);
    }
    return one;
}

/* A number whose bits each have those before them as their context. Its highest comes first, unless it is reversed. */
static uint32_t tree(decoder *d, uint32_t context, uint32_t bits, bool reversed) {
    uint32_t node = 1;
    uint32_t low_first = 0;
    for (uint32_t i = 0; i < bits; i++) {
        node = 2 * node + bit(d, context + node);
        low_first |= (node & 1) << i;
    }
    return reversed ? low_first : node - (UINT32_C(1) << bits);
}

static uint32_t length(decoder *d, uint32_t context, uint32_t phase) {
    if (!bit(d, context)) {
        return 2 + tree(d, context + SHORT + 8 * phase, 3, false);
    }
    return !bit(d, context + 1) ? 10 + tree(d, context + MIDDLE + 8 * phase, 3, false)
                                : 18 + tree(d, context + LONG, 8, false);
}

static uint32_t distance(decoder *d, uint32_t count) {
    uint32_t slot = tree(d, SLOT + 64 * wom_min(3, count - 2), 6, false);
    if (slot < 4) {
        return slot;
    }
    uint32_t bits = slot / 2 - 1;
    uint32_t base = (2 | (slot & 1)) << bits;
    if (slot < 14) {
        return base + tree(d, NEAR + base - slot - 1, bits, true);
    }
    for (; bits > 4; bits--) {
        d->range >>= 1;
        if (d->code >= d->range) {
            d->code -= d->range;
            base += UINT32_C(1) << (bits - 1);
        }
        if (d->range < LEAST_RANGE) {
            widen(d);
        }
    }
    return base + tree(d, ALIGN, 4, true);
}

/* Reads up to so many earlier bytes, and returns their number. */
static uint32_t look_back(decoder *d, uint32_t back, uint8_t *out, uint32_t count) {
    if (back >= d->position) {
        wom_fail(d->m, WOM_ERROR_DAMAGED);
        return 0;
    }
    uint32_t at = d->position - 1 - back;
    if (at < d->dictionary_bytes) {
        count = wom_min(count, d->dictionary_bytes - at);
        d->read(d->m, d->dictionary, at, out, count);
    } else {
        count = wom_min(count, back + 1);
        wom_area_read(d->m, d->out, d->first + at - d->dictionary_bytes, out, count);
    }
    return count;
}

static void put(decoder *d, uint8_t byte) {
    wom_area_put(d->m, d->out, byte);
    d->before = byte;
    d->position++;
}

/* After a match, the byte that would have continued it is a context for as long as the literal's bits agree with it. */
static void literal(decoder *d) {
    uint8_t expected = 0;
    bool agrees = d->state >= LITERAL_STATES;
    if (agrees) {
        look_back(d, d->distances[0], &expected, 1);
    }
    uint32_t context =
        LITERAL + 0x300 * ((d->position & ((1U << d->lp) - 1)) << d->lc | (uint32_t)d->before >> (8 - d->lc));
    uint32_t node = 1;
    for (uint32_t i = 8; i-- > 0;) {
        uint32_t hint = (uint32_t)expected >> i & 1;
        node = 2 * node + bit(d, context + node + (agrees ? 0x100U << hint : 0));
        agrees = agrees && (node & 1) == hint;
    }
    put(d, (uint8_t)node);
    d->state = d->state < 4 ? 0 : d->state < 10 ? d->state - 3 : d->state - 6;
}

/* Moves the match's distance to the front of the last four, and returns its length. */
static uint32_t match(decoder *d, uint32_t phase) {
    uint32_t state = d->state;
    uint32_t choices = IS_REPEAT + 4 * state;
    uint32_t which = 3;
    uint32_t count = 1;
    uint32_t back = 0;
    if (!bit(d, choices)) {
        count = length(d, MATCH_LENGTH, phase);
        back = distance(d, count);
        d->state = state < LITERAL_STATES ? 7 : 10;
    } else {
        for (which = 0; which < 3 && bit(d, choices + 1 + which);) {
            which++;
        }
        back = d->distances[which];
        if (which > 0 || bit(d, IS_LONG + POSITIONS * state + phase)) {
            count = length(d, REPEAT_LENGTH, phase);
        }
        d->state = state >= LITERAL_STATES ? 11 : count > 1 ? 8 : 9;
    }
    for (; which > 0; which--) {
        d->distances[which] = d->distances[which - 1];
    }
    d->distances[0] = back;
    return count;
}

static uint32_t big_endian(decoder *d, uint32_t bytes) {
    uint32_t number = 0;
    while (bytes-- > 0) {
        number = number << 8 | wom_byte(d->m, d->in);
    }
    return number;
}

/* A compressed chunk, up to this position. From 0xA0 its control byte resets the state, from 0xC0 the properties. */
static void chunk(decoder *d, uint32_t control, uint32_t end) {
    wom *m = d->m;
    uint32_t packed = big_endian(d, 2) + 1;
    if (control >= 0xC0) {
        uint32_t properties = wom_byte(m, d->in);
        d->lc = properties % 9;
        d->lp = properties / 9 % 5;
        d->pb = properties / 45;
    }
    if (d->lc + d->lp > MOST_LITERAL_BITS || d->pb > MOST_PB) {
        wom_fail(m, WOM_ERROR_DAMAGED);
        return;
    }
    if (control >= 0xA0) {
        for (uint32_t i = 0; i < END; i++) {
            m->probabilities[i] = 1024;
        }
        d->state = 0;
        wom_fill(d->distances, 0, sizeof d->distances);
    }
    packed += d->in->at;
    d->range = UINT32_MAX;
    d->code = big_endian(d, 5);
    while (d->position < end && m->error == 0) {
        uint32_t phase = d->position & ((1U << d->pb) - 1);
        if (!bit(d, IS_MATCH + POSITIONS * d->state + phase)) {
            literal(d);
            continue;
        }
        for (uint32_t count = match(d, phase); count > 0 && m->error == 0;) {
            uint32_t part = count;
            uint8_t *to = wom_area_end(m, d->out, &part);
            part = look_back(d, d->distances[0], to, part);
            d->before = part > 0 ? to[part - 1] : 0;
            wom_area_grow(m, d->out, part);
            d->position += part;
            count -= part;
        }
    }
    if (d->position != end || d->in->at != packed) {
        wom_fail(m, WOM_ERROR_DAMAGED);
    }
}

void wom_lzma(wom *m, wom_cursor *in, wom_reader *read, void *dictionary, uint32_t dictionary_bytes, wom_area *out,
              uint32_t count) {
    decoder d;
    wom_fill(&d, 0, sizeof d);
    d.m = m;
    d.in = in;
    d.read = read;
    d.dictionary = dictionary;
    d.position = d.dictionary_bytes = dictionary_bytes;
    d.out = out;
    d.first = out->length;
    /* That is out of range, so a first chunk with no properties is refused. */
    d.pb = MOST_PB + 1;
    if (dictionary_bytes > 0) {
        look_back(&d, 0, &d.before, 1);
    }
    uint32_t last = dictionary_bytes + count;
    for (uint32_t control = wom_byte(m, in); control != 0 && m->error == 0; control = wom_byte(m, in)) {
        uint32_t end = d.position + (control >= 0x80 ? (control & 0x1F) << 16 : 0) + big_endian(&d, 2) + 1;
        bool resets_dictionary = control == 1 || control >= 0xE0;
        if (end > last || (control > 2 && control < 0x80) || (resets_dictionary && d.position > 0)) {
            wom_fail(m, WOM_ERROR_DAMAGED);
        } else if (control >= 0x80) {
            chunk(&d, control, end);
        }
        while (d.position < end && m->error == 0) {
            put(&d, wom_byte(m, in));
        }
    }
    if (d.position != last) {
        wom_fail(m, WOM_ERROR_DAMAGED);
    }
}

#endif
