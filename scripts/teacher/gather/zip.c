/* Reads a zip file by the directory at its end. It knows Zip64, which a program that streams a
 * download uses however small the files are. */
#include "gather.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { END_MAGIC = 0x06054b50, END64_MAGIC = 0x06064b50, LOCATOR_MAGIC = 0x07064b50 };
enum { RECORD_MAGIC = 0x02014b50, LOCAL_MAGIC = 0x04034b50 };
enum { END_SIZE = 22, LOCATOR_SIZE = 20, RECORD_SIZE = 46, LOCAL_SIZE = 30 };
enum { STORED = 0, DEFLATED = 8, ZIP64_FIELD = 1, UTF8_NAME_FIELD = 0x7075 };

typedef struct Record {
    char *name;
    uint64_t isEncrypted, method, crc, packedSize, size, mode, localAt, nextAt;
} Record;

static bool holds(Bytes zip, uint64_t at, uint64_t length) {
    return at <= zip.length && length <= zip.length - at;
}

/* Little-endian. Past the end it is 0, which no magic number is. */
static uint64_t number(Bytes zip, uint64_t at, int width) {
    uint64_t value = 0;
    if (holds(zip, at, width))
        while (width-- > 0) value = value << 8 | zip.data[at + width];
    return value;
}

static bool findDirectory(Bytes zip, uint64_t *at, uint64_t *count) {
    if (zip.length < END_SIZE) return false;
    uint64_t end = zip.length - END_SIZE;
    while (number(zip, end, 4) != END_MAGIC)
        if (end-- == 0) return false;
    *count = number(zip, end + 10, 2);
    *at = number(zip, end + 16, 4);
    if (number(zip, end - LOCATOR_SIZE, 4) != LOCATOR_MAGIC) return true;
    end = number(zip, end - LOCATOR_SIZE + 8, 8);
    *count = number(zip, end + 32, 8);
    *at = number(zip, end + 48, 8);
    return number(zip, end, 4) == END64_MAGIC;
}

/* The field holds only those of the three that the record left at their largest value. */
static void widen(Bytes zip, uint64_t at, Record *record) {
    uint64_t *values[] = {&record->size, &record->packedSize, &record->localAt};
    for (int i = 0; i < 3; i++) {
        if (*values[i] != UINT32_MAX) continue;
        *values[i] = number(zip, at, 8);
        at += 8;
    }
}

static bool readRecord(Bytes zip, uint64_t at, Record *record) {
    uint64_t nameLength = number(zip, at + 28, 2), extraLength = number(zip, at + 30, 2);
    if (number(zip, at, 4) != RECORD_MAGIC ||
        !holds(zip, at, RECORD_SIZE + nameLength + extraLength))
        return false;
    uint64_t field = at + RECORD_SIZE + nameLength, end = field + extraLength;
    *record = (Record){.name = copyText(zip.data + at + RECORD_SIZE, nameLength),
                       .isEncrypted = number(zip, at + 8, 1) & 1,
                       .method = number(zip, at + 10, 2),
                       .crc = number(zip, at + 16, 4),
                       .packedSize = number(zip, at + 20, 4),
                       .size = number(zip, at + 24, 4),
                       .mode = number(zip, at + 40, 2),
                       .localAt = number(zip, at + 42, 4),
                       .nextAt = end + number(zip, at + 32, 2)};
    for (uint64_t length; field + 4 + (length = number(zip, field + 2, 2)) <= end;
         field += 4 + length) {
        if (number(zip, field, 2) == ZIP64_FIELD) widen(zip, field + 4, record);
        if (number(zip, field, 2) == UTF8_NAME_FIELD && length > 5)
            record->name = copyText(zip.data + field + 9, length - 5);
    }
    return true;
}

/* Between a header and a trailer, a zip's data is a gzip file. So gzip inflates it, and checks it.
 */
static const char *inflate(Bytes packed, const Record *record, Bytes *content) {
    enum { HEADER = 10, TRAILER = 8 };
    Bytes file = {allocate(HEADER + packed.length + TRAILER), HEADER + packed.length};
    memcpy(file.data, (unsigned char[]){0x1f, 0x8b, DEFLATED}, 3);
    memcpy(file.data + HEADER, packed.data, packed.length);
    uint64_t trailer = record->size << 32 | record->crc;
    for (int i = 0; i < TRAILER; i++) file.data[file.length++] = trailer >> 8 * i;
    const char *problem =
        filter((const char *[]){"gzip", "-dc", NULL}, file, record->size, content);
    free(file.data);
    return problem == tooLarge ? damaged : problem;
}

static const char *readContent(Bytes zip, const Record *record, Bytes *content) {
    uint64_t local = record->localAt;
    uint64_t at = local + LOCAL_SIZE + number(zip, local + 26, 2) + number(zip, local + 28, 2);
    if (number(zip, local, 4) != LOCAL_MAGIC || !holds(zip, at, record->packedSize)) return damaged;
    if (record->isEncrypted) return "it has a password";
    Bytes packed = {zip.data + at, record->packedSize};
    if (record->method == DEFLATED) return inflate(packed, record, content);
    if (record->method != STORED) return "it is compressed in a rare way, so unpack it by hand";
    if (packed.length != record->size) return damaged;
    *content = copyBytes(packed.data, packed.length);
    return NULL;
}

static EntryType typeOf(const Record *record) {
    size_t length = strlen(record->name);
    if (length > 0 && strchr("/\\", record->name[length - 1])) return FOLDER;
    return (record->mode & 0170000) == 0120000 ? SPECIAL : REGULAR; /* a symbolic link */
}

const char *readZip(Bytes bytes, Archive *archive) {
    uint64_t at, count;
    if (!findDirectory(bytes, &at, &count)) return damaged;
    for (Record record; count-- > 0; at = record.nextAt) {
        if (!readRecord(bytes, at, &record)) return damaged;
        Entry *entry = addEntry(archive, record.name, typeOf(&record), record.size);
        if (!entry) return tooLarge;
        if (entry->type != REGULAR || !isWanted(entry->name)) continue;
        const char *problem = readContent(bytes, &record, &entry->content);
        if (problem) return problem;
    }
    return NULL;
}
