/* The only file that calls the callbacks. After an error it calls none, and reads give zeros. */
#include "internal.h"

#define CHUNK_BYTES 32U

void wom_flash_read(wom *m, const wom_flash *flash, uint32_t at, uint8_t *out, uint32_t count) {
    if (m->error != 0 || flash->read(flash->context, at, out, count) != 0) {
        wom_fail(m, WOM_ERROR_FLASH);
        wom_fill(out, 0, count);
    }
}

#if WOM_WRITE || WOM_UPDATE
void wom_flash_erase(wom *m, const wom_flash *flash, uint32_t at, uint32_t count) {
    if (m->error != 0 || flash->erase == NULL || flash->erase(flash->context, at, count) != 0) {
        wom_fail(m, WOM_ERROR_FLASH);
    }
}

void wom_flash_program(wom *m, const wom_flash *flash, uint32_t at, const uint8_t *in, uint32_t count) {
    if (m->error != 0 || flash->program == NULL || flash->program(flash->context, at, in, count) != 0) {
        wom_fail(m, WOM_ERROR_FLASH);
    }
}
#endif

void wom_cells_read(wom *m, uint32_t at, uint8_t *out, uint32_t count) {
    uint8_t erased = m->code->erased;
    wom_flash_read(m, &m->flash, at, out, count);
    for (uint32_t i = 0; i < count; i++) {
        out[i] ^= erased;
    }
}

uint32_t wom_cells_weight(wom *m, uint32_t at, uint32_t count) {
    uint8_t chunk[CHUNK_BYTES];
    uint32_t weight = 0;
    for (uint32_t done = 0; done < count; done += CHUNK_BYTES) {
        uint32_t part = wom_min(CHUNK_BYTES, count - done);
        wom_cells_read(m, at + done, chunk, part);
        weight += wom_weight(chunk, part);
    }
    return weight;
}
