/* Small helpers, so that the library needs no C library and no particular byte order. */
#include "internal.h"

void wom_fail(wom *m, int error) {
    if (m->error == 0) {
        m->error = error;
    }
}

#if WOM_JOURNAL
void wom_copy(uint8_t *to, const uint8_t *from, uint32_t count) {
    if ((uintptr_t)to <= (uintptr_t)from) {
        for (uint32_t i = 0; i < count; i++) {
            to[i] = from[i];
        }
    } else {
        while (count-- > 0) {
            to[count] = from[count];
        }
    }
}
#endif

void wom_fill(void *to, uint8_t byte, uint32_t count) {
    while (count-- > 0) {
        ((uint8_t *)to)[count] = byte;
    }
}

uint32_t wom_load(const uint8_t *bytes, uint32_t count) {
    uint32_t number = 0;
    while (count-- > 0) {
        number = number << 8 | bytes[count];
    }
    return number;
}

#if WOM_WRITE
void wom_store(uint8_t *bytes, uint32_t count, uint32_t number) {
    for (uint32_t i = 0; i < count; i++, number >>= 8) {
        bytes[i] = (uint8_t)number;
    }
}
#endif

uint32_t wom_weight(const uint8_t *bytes, uint32_t count) {
    uint32_t weight = 0;
    for (uint32_t i = 0; i < count; i++) {
        /* The first product puts each bit in a group of four of its own, and the second adds those groups up. */
        weight += (bytes[i] * UINT32_C(0x08040201) >> 3 & 0x11111111) * 0x11111111 >> 28;
    }
    return weight;
}

#define CRC_BYTE(crc) ((crc) = (crc) >> 4 ^ table[(crc)&15], (crc) = (crc) >> 4 ^ table[(crc)&15])

uint32_t wom_crc(uint32_t crc, const uint8_t *bytes, uint32_t count) {
    /* The remainder of each value of four bits. */
    static const uint32_t table[16] = {0x00000000, 0x105EC76F, 0x20BD8EDE, 0x30E349B1, 0x417B1DBC, 0x5125DAD3,
                                       0x61C69362, 0x7198540D, 0x82F63B78, 0x92A8FC17, 0xA24BB5A6, 0xB21572C9,
                                       0xC38D26C4, 0xD3D3E1AB, 0xE330A81A, 0xF36E6F75};
    crc = ~crc;
    for (; (WOM_UPDATE ? count % 4 : count) != 0; count--) {
        crc ^= *bytes++;
        CRC_BYTE(crc);
    }
    /* An update checks two whole images, so there it pays to take four bytes in one turn of the loop. */
    for (const uint8_t *end = count > 0 ? bytes + count : bytes; WOM_UPDATE && bytes != end; bytes += 4) {
        crc ^= WOM_LOAD_LIMB(bytes);
        CRC_BYTE(crc);
        CRC_BYTE(crc);
        CRC_BYTE(crc);
        CRC_BYTE(crc);
    }
    return ~crc;
}
