/*
 * Reads and rewrites a memory of wom on the device that owns it. docs/device.md is the manual.
 *
 * The library is freestanding C99. It has no heap, no floating point and no state of its own. It trusts the constants
 * that `wom header` prints, and never the cells. One thread at a time may use a `wom`.
 */
#ifndef WOM_H
#define WOM_H

#include <stddef.h>
#include <stdint.h>

/* Define any of these as 0 to leave that part out. No switch changes a type. */
#ifndef WOM_HASH
#define WOM_HASH 1 /* the hash family */
#endif
#ifndef WOM_POLAR
#define WOM_POLAR 1 /* the polar family */
#endif
#ifndef WOM_PLAIN
#define WOM_PLAIN 1 /* memories that are no journal */
#endif
#ifndef WOM_JOURNAL
#define WOM_JOURNAL 1 /* journals */
#endif
#ifndef WOM_LZMA
#define WOM_LZMA WOM_JOURNAL /* compressed records; needs WOM_JOURNAL */
#endif
#ifndef WOM_UPDATE
#define WOM_UPDATE 1 /* wom_update */
#endif
#ifndef WOM_WRITE
#define WOM_WRITE (WOM_POLAR && WOM_JOURNAL) /* wom_write; needs both */
#endif

#ifdef __cplusplus
extern "C" {
#endif

enum {
    WOM_ERROR_FLASH = -1,      /* A callback failed, or the flash does not hold what was programmed. */
    WOM_ERROR_EMPTY = -2,      /* The memory holds no image yet. */
    WOM_ERROR_DAMAGED = -3,    /* The cells give no image, or are those of another code. */
    WOM_ERROR_ROOM = -4,       /* The working memory, the buffer or a slot is too small. */
    WOM_ERROR_FULL = -5,       /* The record does not fit in an erased bank. */
    WOM_ERROR_UNSUPPORTED = -6 /* The code has no banks to write, or it needs a part that is left out or newer. */
};

/*
 * Addresses count from the memory's start, and bytes are as the chip holds them. Each callback returns 0 for success.
 * `program` gets the whole new contents of its range, which may start anywhere and cross the chip's pages. A memory
 * that is only read needs neither `program` nor `erase`.
 */
typedef struct {
    int (*read)(void *context, uint32_t at, void *out, uint32_t count);
    int (*program)(void *context, uint32_t at, const void *in, uint32_t count);
    int (*erase)(void *context, uint32_t at, uint32_t count);
    void *context;
} wom_flash;

/* The layout of wom_code. A header that `wom header` made for another does not compile. */
#define WOM_CODE_FORMAT 1

/* One write of a block. */
typedef struct {
    uint32_t message_bytes;
    uint32_t max_weight; /* polar: the most data cells that are raised after it */
    uint16_t word_bits;  /* what a word carries, in the hash family and in the first write */
    int16_t belief;      /* polar: the log-likelihood ratio, times 213, that a free cell stays erased */
} wom_step;

/* A code, as `wom header` prints it. docs/spec/device.md explains the tables and the sizes. */
typedef struct {
    const wom_step *steps;      /* one for each write */
    const uint64_t *counts;     /* the numbering of the first write */
    const uint32_t *frozen;     /* polar: a mask of `length` bits for each polar write */
    const uint16_t *polynomial; /* hash: the exponents of the modulus, falling to 0 */
    uint32_t blocks, block_bytes;
    uint32_t cells;  /* the data cells of a block */
    uint32_t length; /* polar: the length of the transform; hash: 0 */
    uint32_t words, word_cells, word_weight;
    uint32_t bank_bytes;  /* 0 without banks */
    uint32_t spare_bytes; /* the working memory in which a small image is patched */
    uint8_t writes, band_limbs;
    uint8_t erased;    /* what an erased byte reads as */
    uint8_t tag_bytes; /* 0 without a journal */
    uint8_t compressed, program_limit;
} wom_code;

/* A mounted memory. The first three fields describe its newest image, and the others are private. */
typedef struct {
    uint32_t version; /* how many images the memory has taken */
    uint32_t length;
    uint32_t kind; /* 0 for raw bytes; any other image is in the stored form of docs/spec/images.md */

    const wom_code *code;
    wom_flash flash;
    int error;       /* the first failure of the present call, after which nothing more is read or programmed */
    int state;       /* why there is no image, or 0 */
    int stale;       /* whether the flash must be scanned again */
    int unfinished;  /* whether the other bank shows a cut */
    uint32_t start;  /* of the present bank */
    uint32_t mark;   /* of that bank, or 0 */
    uint32_t newest; /* the serial number of the newest whole record, or 0 */
    uint32_t *index, *limbs;
    uint16_t *probabilities;
    int16_t *beliefs;
    uint8_t *message, *cells, *ranges, *pages, *spare;
    uint32_t spare_bytes;
} wom;

/*
 * Finds the newest image. `work` has at least the WORK_BYTES of the code's header, with any alignment, and belongs to
 * the memory from now on. An empty or damaged memory mounts too: wom_read then says so, and wom_write starts it anew.
 * Mount again if anything else changes the flash.
 */
int wom_mount(wom *memory, const wom_code *code, const wom_flash *flash, void *work, size_t work_bytes);

/*
 * Copies the newest image to `out`, checks it, and returns its length. It may change all `room` bytes, even if it
 * fails.
 *
 * The image's own length is enough room for a plain memory, for a snapshot, and for all that wom_write wrote. Other
 * patches may need three times the longest version, either here or as working memory beyond WORK_BYTES.
 */
int32_t wom_read(wom *memory, void *out, uint32_t room);

/*
 * Makes this record the newest image of a memory in two banks. If the power fails at any moment, the memory holds the
 * old record or the new. After an error the same is true, and the memory can be used on.
 *
 * A call erases at most one bank. It tries at most 16 seeds, plus 3 for each block of the record and each block that
 * a cut has torn. If a block does not read back, it scans the bank and starts again, at most three times in each bank.
 */
int wom_write(wom *memory, const void *record, uint32_t count);

/* A part of some flash that holds an image. */
typedef struct {
    const wom_flash *flash;
    uint32_t at, bytes;    /* where it lies; both are multiples of sector_bytes */
    uint32_t sector_bytes; /* what one erase takes */
    uint32_t length;       /* of its image */
    uint32_t version;      /* of its image; set by wom_update, which never reads it */
} wom_slot;

/*
 * Builds a newer image in `target`, checks it, and sets the slot's length and version. Returns the number of records
 * that it applied, which is 0 if `present` is the newest version of a journal already.
 *
 * `present` is recognized by its length and checksum, and only the records after it are applied. If it is NULL or is no
 * live version, the update starts from the snapshot. It is never changed, so after a power cut just call again.
 *
 * `scratch` takes the unpacked bytes of one patch, which are at most as long as the image. To apply several records it
 * must also hold an image. `most` limits their number, and 0 applies them all. Slots are programmed once between two
 * erases, in aligned pages of 256 bytes.
 */
int wom_update(wom *memory, const wom_slot *present, wom_slot *target, const wom_slot *scratch, uint32_t most);

#ifdef __cplusplus
}
#endif

#endif
