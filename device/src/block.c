/* One block with its checksum. A message is checked as it streams by, so a long one needs no buffer. */
#include "internal.h"

/* The CRC-32C of any bytes that end with their own. */
#define RESIDUE UINT32_C(0x48674BC7)

uint32_t wom_message_crc(uint32_t block, uint32_t write) {
    uint8_t place[9];
    for (uint32_t i = 0; i < 8; i++, block >>= 8) {
        place[i] = (uint8_t)block;
    }
    place[8] = (uint8_t)write;
    return wom_crc(0, place, sizeof place);
}

void wom_message_start(const wom *m, wom_message *message, uint32_t write) {
    message->bytes = m->code->steps[write - 1].message_bytes;
    message->crc = wom_message_crc(message->block, write);
}

void wom_message_add(wom *m, wom_message *message, uint32_t bits, uint32_t count) {
    message->pending |= (bits & ((UINT32_C(1) << count) - 1)) << message->pending_bits;
    for (message->pending_bits += count; message->pending_bits >= 8; message->pending_bits -= 8) {
        uint8_t byte = (uint8_t)message->pending;
        message->pending >>= 8;
        if (message->at < message->bytes) {
            wom_area *out = message->out;
            if (message->at >= message->skip && message->at < message->bytes - WOM_CHECKSUM_BYTES
                && out->length < out->room) {
                wom_area_put(m, out, byte);
            }
            message->crc = wom_crc(message->crc, &byte, 1);
            message->at++;
        }
    }
}

uint32_t wom_block_read(wom *m, uint32_t block, uint32_t skip, wom_area *out) {
    wom_message message;
    wom_fill(&message, 0, sizeof message);
    message.out = out;
    message.block = block;
    message.skip = skip;
    uint32_t spent = 0;
#if WOM_HASH
    if (!wom_is_polar(m->code)) {
        spent = wom_hash_read(m, &message);
    }
#endif
#if WOM_POLAR
    if (wom_is_polar(m->code)) {
        spent = wom_polar_read(m, &message);
    }
#endif
    return message.at == message.bytes && message.crc == RESIDUE ? spent : spent | WOM_TORN;
}
