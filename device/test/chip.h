/*
 * A simulated NOR chip. It stops the program if a callback breaks its rules, counts programs and erases, and can lose
 * its power inside any of them.
 */
#ifndef CHIP_H
#define CHIP_H

#include "wom.h"

#include <stdbool.h>

/* Stops the program unless the condition holds, whatever NDEBUG says. */
#define CHECK(condition) ((condition) ? (void)0 : check_failed(__FILE__, __LINE__, #condition))
__attribute__((noreturn)) void check_failed(const char *file, int line, const char *condition);

/* Which of the cells that an operation changes are changed when the power fails inside it. */
typedef enum { TEAR_NONE, TEAR_ONE, TEAR_START, TEAR_RANDOM, TEAR_ALL_BUT_ONE, TEAR_ALL, TEARS } tear;

typedef struct {
    wom_flash flash;
    uint8_t *bytes;
    uint32_t size, sector_bytes;
    uint8_t erased;
    uint8_t *programs; /* of each unit since its erase */
    uint32_t most_programs, unit_bytes;
    uint32_t erases;
    uint32_t cut_in; /* the power fails in the operation with this number from now on, unless it is 0 */
    tear how;
    bool off;       /* every callback fails */
    uint32_t stuck; /* this cell never changes, unless it is 0 */
} chip;

/* An erased chip, with no limit on programs. */
void chip_open(chip *c, uint32_t size, uint32_t sector_bytes, uint8_t erased);
void chip_close(chip *c);
/* Copies the cells and their counts between chips of one size, and turns the power on. */
void chip_copy(chip *to, const chip *from);

/* Seeded random numbers, which are the same on every machine. */
void random_seed(uint32_t seed);
uint32_t random_below(uint32_t bound);
void random_bytes(uint8_t *out, uint32_t count);

/* Never NULL. Its length is exact, so that the sanitizer sees any access past its end. */
uint8_t *allocate(size_t bytes);

#endif
