/* The codes and the memories that Java and C exchange. Their Java side is wom.core.device.Cases, in the tests. */
#ifndef CASES_H
#define CASES_H

#include "chip.h"

#include <stdio.h>

typedef struct {
    const wom_code *code;
    uint32_t work_bytes, memory_bytes, stack_bytes, table_bytes, image_bytes, most_programs, unit_bytes;
} test_code;

extern const test_code test_codes[];
extern const uint32_t test_code_count;

/* A memory at one moment. Its version is 0 if it holds no image, and DAMAGED if it does not decode. */
typedef struct {
    uint32_t code, version, clean, cell_bytes, length;
    uint8_t *cells, *image;
} state;

#define DAMAGED UINT32_MAX

/* Returns false at the end of the file. */
bool state_read(FILE *file, state *s);
void state_free(state *s);

/* A memory on a chip of its own, with exactly the working memory that its header asks for. */
typedef struct {
    const test_code *code;
    chip chip;
    wom memory;
    uint8_t *work;
} device;

/* The chip has these cells, or is erased if they are NULL. */
void device_open(device *d, uint32_t code, const uint8_t *cells);
void device_close(device *d);
/* Turns the power on, and mounts the memory. */
void device_start(device *d);
/* Whether it reads as this image, with no more room than that. */
bool device_holds(device *d, const uint8_t *image, uint32_t length);
/* Appends its state to a file, for Java to check. */
void device_save(device *d, bool clean, FILE *file);

FILE *open_file(const char *name, const char *mode);

#endif
