/* A memory in which every write replaces the image. The messages of its blocks form a header and then the image. */
#include "internal.h"

#if WOM_PLAIN

#define HEADER_BYTES 8U

void wom_plain_scan(wom *m) {
    uint8_t header[HEADER_BYTES] = {0};
    wom_area area;
    wom_area_in_ram(&area, header, HEADER_BYTES);
    uint32_t write = wom_block_read(m, 0, 0, &area);
    uint32_t length = wom_load(header + 2, 4);
    if (write & WOM_TORN) {
        m->state = wom_cells_weight(m, 0, m->code->block_bytes) == 0 ? WOM_ERROR_EMPTY : WOM_ERROR_DAMAGED;
    } else if (header[0] != 1 || (header[5] >> 7 | header[6] | header[7]) != 0) {
        m->state = WOM_ERROR_UNSUPPORTED;
    } else {
        m->version = write;
        m->kind = header[1];
        m->length = length;
    }
}

/* Only the blocks that hold the image are read. */
void wom_plain_read(wom *m, wom_area *out) {
    if (out->room < m->length) {
        wom_fail(m, WOM_ERROR_ROOM);
    }
    out->room = m->length;
    for (uint32_t block = 0; out->length < m->length && m->error == 0; block++) {
        if (block == m->code->blocks || wom_block_read(m, block, block == 0 ? HEADER_BYTES : 0, out) != m->version) {
            wom_fail(m, WOM_ERROR_DAMAGED);
        }
    }
}

#endif
