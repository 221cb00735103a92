/*
 * What the files of the library share, from the lowest layer up. Writes count from 1, and in RAM an erased cell is 0.
 *
 * Errors are sticky. A function that fails sets `error` in the memory and returns a harmless value, so a caller checks
 * only where it would otherwise loop on or change the flash.
 */
#ifndef WOM_INTERNAL_H
#define WOM_INTERNAL_H

#include "wom.h"

#include <stdbool.h>

#if !(WOM_HASH || WOM_POLAR) || !(WOM_PLAIN || WOM_JOURNAL) || (WOM_LZMA && !WOM_JOURNAL)                              \
    || (WOM_WRITE && !(WOM_POLAR && WOM_JOURNAL))
#error "these switches leave out a part that another needs: see wom.h"
#endif

#define WOM_MAX_WRITES 16U
#define WOM_MAX_IMAGE_BYTES (UINT32_C(256) << 20)
#define WOM_CHECKSUM_BYTES 4U
#define WOM_PAGE_BYTES 256U
#define WOM_RANGES_BYTES 256U
#define WOM_PROBABILITIES 4246U

/* These two are macros, since a compiler that saves space would call a function. */
#define WOM_LOAD_LIMB(at) ((at)[0] | (uint32_t)(at)[1] << 8 | (uint32_t)(at)[2] << 16 | (uint32_t)(at)[3] << 24)
#define wom_min(a, b) ((uint32_t)(a) < (uint32_t)(b) ? (uint32_t)(a) : (uint32_t)(b))

/* These are constants if the switches leave only one answer. */
static inline bool wom_is_polar(const wom_code *code) {
    return WOM_POLAR && (!WOM_HASH || code->length != 0);
}

static inline bool wom_is_journal(const wom_code *code) {
    return WOM_JOURNAL && (!WOM_PLAIN || code->tag_bytes != 0);
}

static inline uint32_t wom_bit(const uint8_t *bytes, uint32_t at) {
    return (uint32_t)bytes[at / 8] >> at % 8 & 1U;
}

/* bytes.c */

void wom_fail(wom *m, int error);
/* The ranges may overlap. */
void wom_copy(uint8_t *to, const uint8_t *from, uint32_t count);
void wom_fill(void *to, uint8_t byte, uint32_t count);
/* A little-endian number of up to 4 bytes. */
uint32_t wom_load(const uint8_t *bytes, uint32_t count);
void wom_store(uint8_t *bytes, uint32_t count, uint32_t number);
uint32_t wom_weight(const uint8_t *bytes, uint32_t count);
/* Extends a CRC-32C, which is 0 for no bytes. */
uint32_t wom_crc(uint32_t crc, const uint8_t *bytes, uint32_t count);

/* flash.c */

void wom_flash_read(wom *m, const wom_flash *flash, uint32_t at, uint8_t *out, uint32_t count);
void wom_flash_erase(wom *m, const wom_flash *flash, uint32_t at, uint32_t count);
void wom_flash_program(wom *m, const wom_flash *flash, uint32_t at, const uint8_t *in, uint32_t count);
void wom_cells_read(wom *m, uint32_t at, uint8_t *out, uint32_t count);
uint32_t wom_cells_weight(wom *m, uint32_t at, uint32_t count);

/* area.c */

/*
 * Bytes that are appended, and can be read at any place. The first `stored` are in a slot, and the others in `bytes`.
 * So that is one page, at a multiple of 4, if there is a slot, and the whole area if there is none.
 */
typedef struct {
    uint8_t *bytes;
    uint32_t room, length;
    const wom_slot *slot;
    uint32_t crc;            /* of the stored bytes */
    uint32_t start;          /* the address in the slot's flash */
    uint32_t stored, erased; /* counted from the start */
} wom_area;

void wom_area_in_ram(wom_area *area, uint8_t *bytes, uint32_t room);
/* Where the next bytes go. It lowers the count to what fits there, and wom_area_grow must follow. */
uint8_t *wom_area_end(wom *m, wom_area *area, uint32_t *count);
void wom_area_grow(wom *m, wom_area *area, uint32_t count);
void wom_area_put(wom *m, wom_area *area, uint8_t byte);
/* Programs the last page, and reads it back. Nothing may be appended afterwards. */
void wom_area_flush(wom *m, wom_area *area);
void wom_area_read(wom *m, const wom_area *area, uint32_t at, uint8_t *out, uint32_t count);

/* block.c */

/* A message on its way from a family's decoder to an area. */
typedef struct {
    wom_area *out;
    uint32_t block, skip;
    uint32_t at, bytes, crc;
    uint32_t pending, pending_bits;
} wom_message;

/* Added to the write number of a block that does not decode. */
#define WOM_TORN 0x20U

static inline uint32_t wom_block_at(const wom *m, uint32_t block) {
    return m->start + block * m->code->block_bytes;
}

/* The checksum of a message before its first byte. */
uint32_t wom_message_crc(uint32_t block, uint32_t write);
void wom_message_start(const wom *m, wom_message *message, uint32_t write);
/* Takes the next bits of the message, up to 16. Those past its end are dropped. */
void wom_message_add(wom *m, wom_message *message, uint32_t bits, uint32_t count);
/*
 * Appends a block's message to an area, from byte `skip` to the checksum or until the area is full. Returns the writes
 * that the block has spent, plus WOM_TORN if the bytes are not to be trusted.
 */
uint32_t wom_block_read(wom *m, uint32_t block, uint32_t skip, wom_area *out);

/* ball.c, hash.c, polar.c and cancel.c. A family's reader returns the spent writes, and stops at a broken limit. */

/* Decodes the word that starts at this cell, and returns its weight. It does nothing if that is over the limit. */
uint32_t wom_ball_read(wom *m, const uint8_t *cells, uint32_t first, wom_message *message);
void wom_ball_write(const wom_code *code, const uint8_t *message, uint8_t *cells);
uint32_t wom_hash_read(wom *m, wom_message *message);
uint32_t wom_polar_read(wom *m, wom_message *message);

static inline uint64_t wom_polar_key(uint32_t write, uint32_t seed) {
    return (uint64_t)(write << 16 | seed) << 32;
}

static inline const uint32_t *wom_polar_frozen(const wom_code *code, uint32_t write) {
    return code->frozen + (size_t)(write - 2) * (code->length / 32);
}

/* Limb i of the bits that scramble a message, in limbs of 32 bits. */
uint32_t wom_polar_pad(uint64_t key, uint32_t i);
/* Turns the data cells into a shuffled word of this length in `limbs`. The cells may lie there. */
void wom_polar_gather(wom *m, const uint8_t *cells, uint32_t length, uint64_t key);
/* Undoes that. */
void wom_polar_scatter(wom *m, uint64_t key, uint8_t *cells);
/* Raises `cells` to hold `message` with this seed, unless that fails. */
bool wom_polar_attempt(wom *m, uint32_t write, uint32_t seed);

/* plain.c */

void wom_plain_scan(wom *m);
void wom_plain_read(wom *m, wom_area *out);

/* cursor.c */

typedef void wom_reader(wom *m, void *source, uint32_t at, uint8_t *out, uint32_t count);

/* Reads the `end` bytes of a source one by one, through a cache that holds `held` of them from `from` on. */
typedef struct {
    wom_reader *read;
    void *source;
    uint32_t end, at;
    uint8_t *cache;
    uint32_t cache_bytes, from, held;
} wom_cursor;

/* Starts a second cursor at the place of the first. */
void wom_cursor_fork(wom_cursor *fork, const wom_cursor *cursor, uint8_t *cache, uint32_t cache_bytes);
uint8_t wom_byte(wom *m, wom_cursor *cursor);
void wom_bytes(wom *m, wom_cursor *cursor, uint8_t *out, uint32_t count);
/* An LEB128 number. One above the limit is damage, and gives 0. */
uint32_t wom_number(wom *m, wom_cursor *cursor, uint32_t most);
/* A signed one, modulo 2^32. */
uint32_t wom_shift(wom *m, wom_cursor *cursor);

/* journal.c */

/* An entry of `index` has a block's tag in its top 24 bits, then these flags, WOM_TORN and the spent writes. */
#define WOM_LIVE 0x40U
#define WOM_FIRST 0x100U
#define WOM_SPENT(entry) ((entry)&0x1FU)
#define WOM_SERIAL(entry) ((entry) >> 9)

#define WOM_MARK_BYTES 8U
#define WOM_MAX_MARK UINT32_C(0x7F000000)

enum { WOM_WHOLE, WOM_SNAPSHOT, WOM_PATCH };

/* A record that is being read. Only one can be, since its present piece lies in `message`. */
typedef struct {
    uint32_t serial, first_slot;
    uint32_t slot, piece_at; /* the present piece, and where it starts in the record */
    bool decoded;
    uint32_t type, version, length, checksum, back;
    wom_cursor body;
    uint8_t cache[16];
} wom_record;

/* The bytes of a record that a slot of this write holds. */
static inline uint32_t wom_piece_bytes(const wom_code *code, uint32_t write) {
    return code->steps[write - 1].message_bytes - code->tag_bytes - WOM_CHECKSUM_BYTES;
}

/* The entry of the index that a block has by its cells. */
uint32_t wom_inspect(wom *m, uint32_t block);
/* The mark of the bank that starts here, or 0. */
uint32_t wom_mark(wom *m, uint32_t start);
/* Chooses the bank, and scans it. */
void wom_journal_scan(wom *m);
void wom_bank_scan(wom *m);
/* The highest serial number below this one, among the entries with these flags, or 0. */
uint32_t wom_serial_below(const wom *m, uint32_t serial, uint32_t flags);
/* The live record after this one, or 0. The first is that after 0. */
uint32_t wom_live_after(const wom *m, uint32_t serial);
/* Reads the header, if the record is whole. */
bool wom_record_open(wom *m, uint32_t serial, wom_record *record);

/* patch.c and lzma.c */

/* Appends a record's image to an empty area, and checks it. The scratch area is taken anew for each part. */
void wom_record_apply(wom *m, wom_record *record, const wom_area *old, wom_area *out, const wom_area *scratch);
/* Builds the newest image at the start of these bytes. */
void wom_replay(wom *m, uint8_t *bytes, uint32_t room);
/* Appends `count` bytes to an area. The reader gives the preset dictionary. */
void wom_lzma(wom *m, wom_cursor *in, wom_reader *read, void *dictionary, uint32_t dictionary_bytes, wom_area *out,
              uint32_t count);

/* wom.c */

/* Starts a call: clears the error, and scans the flash if that is due. Returns the error. */
int wom_begin(wom *m);

#endif
