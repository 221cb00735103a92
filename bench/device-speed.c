/*
 * device-speed CODE: measures one code of wom.core.device.BenchCases on the Cortex-M3, and prints the last columns of
 * its row. bench/device builds it with the switches of that use.
 */
#include "../device/src/internal.h"
#include "cases.h"

#include <stdlib.h>
#include <string.h>

#define ERASES 4U
#define SLOT_BYTES (256U << 10)
#define STACK_WORDS 2048U
#define PAINT 0xC5A5C5A5U

/* The board's first timer counts down at 25 MHz, and so once in 40 instructions. */
#define TIMER ((volatile uint32_t *)0x40000000) /* NOLINT(performance-no-int-to-ptr) */
#define INSTRUCTIONS_PER_TICK 40U

static uint32_t deepest;
static uint32_t excluded;
static volatile uint32_t *stack_top;
static wom_flash chip_callbacks;

/* The simulator's checks of a program or an erase are not the library's work. A read is a memcpy, and counts. */
static int program(void *context, uint32_t at, const void *in, uint32_t count) {
    uint32_t before = TIMER[1];
    int error = chip_callbacks.program(context, at, in, count);
    excluded += before - TIMER[1];
    return error;
}

static int erase(void *context, uint32_t at, uint32_t count) {
    uint32_t before = TIMER[1];
    int error = chip_callbacks.erase(context, at, count);
    excluded += before - TIMER[1];
    return error;
}

static void watch(chip *c) {
    chip_callbacks = c->flash;
    c->flash.program = program;
    c->flash.erase = erase;
}

/* Paints the stack below the caller's frame, and starts the timer. */
static inline __attribute__((always_inline)) void start(void) {
    __asm__ volatile("mov %0, sp" : "=r"(stack_top));
    for (uint32_t i = 1; i <= STACK_WORDS; i++) {
        *(stack_top - i) = PAINT;
    }
    excluded = 0;
    TIMER[2] = UINT32_MAX;
    TIMER[1] = UINT32_MAX;
    TIMER[0] = 1;
}

/* The millions of instructions since then. */
static double stop(void) {
    uint32_t ticks = UINT32_MAX - TIMER[1] - excluded;
    uint32_t depth = STACK_WORDS;
    while (depth > deepest / 4 && *(stack_top - depth) == PAINT) {
        depth--;
    }
    deepest = 4 * depth;
    return (double)ticks * INSTRUCTIONS_PER_TICK / 1e6;
}

static double mount(device *d) {
    start();
    int error = wom_mount(&d->memory, d->code->code, &d->chip.flash, d->work, d->code->work_bytes);
    double cost = stop();
    CHECK(error == 0);
    return cost;
}

static void print_memory(const test_code *code) {
    uint32_t own = deepest + (uint32_t)sizeof(wom);
    CHECK(own <= code->stack_bytes);
    printf("%lu | %lu, of which %lu stack | ", (unsigned long)code->table_bytes, (unsigned long)code->work_bytes + own,
           (unsigned long)own);
}

#if WOM_WRITE
static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void measure(uint32_t code) {
    static double costs[4096];
    uint8_t record[256];
    device d;
    device_open(&d, code, NULL);
    watch(&d.chip);
    mount(&d);
    uint32_t count = 0;
    double mounting = 0;
    for (; d.chip.erases < ERASES; count++) {
        random_bytes(record, d.code->image_bytes);
        start();
        int error = wom_write(&d.memory, record, d.code->image_bytes);
        costs[count] = stop();
        CHECK(error == 0 && device_holds(&d, record, d.code->image_bytes));
        double cost = count % 16 == 0 ? mount(&d) : 0;
        mounting = cost > mounting ? cost : mounting;
    }
    qsort(costs, count, sizeof *costs, compare);
    print_memory(d.code);
    printf("%lu random records per erase; a median write of %.2f M instructions, and at most %.1f M; a mount of at "
           "most %.1f M",
           (unsigned long)(count - 1) / ERASES, costs[count / 2], costs[count - 1], mounting);
    device_close(&d);
}
#elif WOM_UPDATE
/* The device runs each version when it gets the next. */
static void measure(uint32_t code) {
    chip flash;
    chip_open(&flash, 3 * SLOT_BYTES, 4096, 0xFF);
    watch(&flash);
    wom_slot slots[3];
    for (uint32_t i = 0; i < 3; i++) {
        slots[i] = (wom_slot){&flash.flash, i * SLOT_BYTES, SLOT_BYTES, 4096, 0, 0};
    }
    FILE *file = open_file("java.states", "rb");
    uint32_t count = 0;
    uint32_t records[2] = {0}; /* the patches, and the snapshots */
    double sums[2] = {0};
    double most = 0;
    double mounting = 0;
    for (state s; state_read(file, &s); state_free(&s)) {
        if (s.code == code) {
            device d;
            device_open(&d, code, s.cells);
            double cost = mount(&d);
            mounting = cost > mounting ? cost : mounting;
            wom_slot *target = &slots[count % 2];
            start();
            int applied = wom_update(&d.memory, &slots[1 - count % 2], target, &slots[2], 0);
            cost = stop();
            CHECK(applied == 0 || (applied == 1 && target->length == s.length));
            CHECK(memcmp(flash.bytes + slots[(count + (applied == 0)) % 2].at, s.image, s.length) == 0);
            wom_record record;
            CHECK(wom_record_open(&d.memory, d.memory.newest, &record));
            records[record.back == 0] += (uint32_t)applied;
            sums[record.back == 0] += applied * cost;
            most = cost > most ? cost : most;
            count += (uint32_t)applied;
            device_close(&d);
        }
    }
    print_memory(&test_codes[code]);
    printf("%lu versions; on average %.1f M instructions for its %lu patches and %.0f M for its snapshots, and at most "
           "%.0f M; a mount of at most %.0f M",
           (unsigned long)count, sums[0] / records[0], (unsigned long)records[0], sums[1] / records[1], most, mounting);
}
#else
static void measure(uint32_t code) {
    FILE *file = open_file("java.states", "rb");
    double most = 0;
    for (state s; state_read(file, &s) && s.code == code; state_free(&s)) {
        device d;
        device_open(&d, code, s.cells);
        uint8_t *out = allocate(s.length);
        mount(&d);
        start();
        int32_t length = wom_read(&d.memory, out, s.length);
        double cost = 1e6 * stop() / s.length;
        CHECK(length == (int32_t)s.length && memcmp(out, s.image, s.length) == 0);
        most = cost > most ? cost : most;
        free(out);
        device_close(&d);
    }
    print_memory(&test_codes[code]);
    printf("%.0f instructions a byte, after the slowest of three writes", most);
}
#endif

int main(int argc, char **argv) {
    CHECK(argc == 2);
    measure((uint32_t)strtoul(argv[1], NULL, 10));
    return 0;
}
