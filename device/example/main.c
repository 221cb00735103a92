/*
 * Keeps a device's settings in two banks of flash. Each run is one boot, which changes a setting 500 times.
 *
 * QEMU's board has no flash that a program can write, so the three callbacks work on the host's file flash.bin, through
 * semihosting. On a real board they call its flash driver, and the rest stays as it is.
 */
#include "code.h"
#include "wom.h"

#include <stdio.h>

typedef struct {
    uint32_t boots, volume, hours, serial_number;
} settings;

static int flash_read(void *file, uint32_t at, void *out, uint32_t count) {
    return fseek(file, (long)at, SEEK_SET) != 0 || fread(out, 1, count, file) != count;
}

static int flash_program(void *file, uint32_t at, const void *in, uint32_t count) {
    return fseek(file, (long)at, SEEK_SET) != 0 || fwrite(in, 1, count, file) != count || fflush(file) != 0;
}

static int flash_erase(void *file, uint32_t at, uint32_t count) {
    printf("erasing %lu bytes at %lu\n", (unsigned long)count, (unsigned long)at);
    int failed = fseek(file, (long)at, SEEK_SET) != 0;
    while (count-- > 0) {
        failed |= fputc(code.erased, file) == EOF;
    }
    return failed || fflush(file) != 0;
}

static FILE *open_chip(void) {
    FILE *file = fopen("flash.bin", "r+b");
    if (file == NULL && (file = fopen("flash.bin", "w+b")) != NULL) {
        flash_erase(file, 0, CODE_MEMORY_BYTES);
    }
    return file;
}

int main(void) {
    static uint8_t work[CODE_WORK_BYTES];
    static wom memory;
    wom_flash flash = {flash_read, flash_program, flash_erase, open_chip()};
    if (flash.context == NULL || wom_mount(&memory, &code, &flash, work, sizeof work) != 0) {
        puts("cannot read flash.bin");
        return 1;
    }

    settings now;
    if (wom_read(&memory, &now, sizeof now) != (int32_t)sizeof now) {
        puts("no settings yet, so the defaults apply");
        now = (settings){0, 5, 0, 1234};
    }
    now.boots++;
    for (int i = 0; i < 500; i++) {
        now.hours++;
        int error = wom_write(&memory, &now, sizeof now);
        if (error != 0) {
            printf("the write failed with error %d\n", error);
            return 1;
        }
    }
    printf("boot %lu: %lu hours, in version %lu\n", (unsigned long)now.boots, (unsigned long)now.hours,
           (unsigned long)memory.version);
    return 0;
}
