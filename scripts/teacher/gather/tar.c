/* Reads a tar file: ustar, with the long names of GNU and of pax. */
#include "gather.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCK = 512, NAME_LENGTH = 100, PREFIX_LENGTH = 155 };
enum { SIZE_AT = 124, CHECKSUM_AT = 148, TYPE_AT = 156, MAGIC_AT = 257, PREFIX_AT = 345 };

static unsigned long long octal(const unsigned char *field, int width) {
    char digits[16] = {0};
    return strtoull(memcpy(digits, field, width), NULL, 8);
}

static bool isHeader(const unsigned char *block) {
    unsigned sum = 0;
    for (int i = 0; i < BLOCK; i++) sum += i >= CHECKSUM_AT && i < TYPE_AT ? ' ' : block[i];
    return sum == octal(block + CHECKSUM_AT, TYPE_AT - CHECKSUM_AT);
}

static char *shortName(const unsigned char *header) {
    char *name = copyText(header, NAME_LENGTH);
    if (memcmp(header + MAGIC_AT, "ustar", sizeof "ustar") != 0 || !header[PREFIX_AT]) return name;
    return joinText(copyText(header + PREFIX_AT, PREFIX_LENGTH), "/", name);
}

/* Records are "LENGTH KEY=VALUE\n", where the length counts all of it. */
static char *paxName(const unsigned char *data, size_t size) {
    char *records = copyText(data, size), *key;
    for (size_t at = 0; at < size;) {
        size_t length = strtoul(records + at, &key, 10);
        if (length == 0 || length > size - at) break;
        at += length;
        records[at - 1] = '\0';
        if (strncmp(key, " path=", strlen(" path=")) == 0) return key + strlen(" path=");
    }
    return NULL;
}

static EntryType typeOf(unsigned char flag) {
    return flag == '0' || flag == '\0' ? REGULAR : flag == '5' ? FOLDER : SPECIAL;
}

const char *readTar(Bytes bytes, Archive *archive) {
    if (bytes.length < BLOCK || !isHeader(bytes.data))
        return "it is neither a zip nor a tar file, so unpack it by hand";
    char *longName = NULL; /* for the entry after this one */
    for (size_t at = 0; at + BLOCK <= bytes.length;) {
        const unsigned char *header = bytes.data + at, *data = header + BLOCK;
        if (!header[0]) return NULL;
        unsigned long long size = octal(header + SIZE_AT, 12);
        if (!isHeader(header) || size > bytes.length - at - BLOCK) break;
        at += BLOCK + (size + BLOCK - 1) / BLOCK * BLOCK;
        unsigned char flag = header[TYPE_AT];
        if (flag == 'L') longName = copyText(data, size);
        if (flag == 'x') longName = paxName(data, size);
        if (flag && strchr("LKxg", flag)) continue;
        Entry *entry =
            addEntry(archive, longName ? longName : shortName(header), typeOf(flag), size);
        if (!entry) return tooLarge;
        if (entry->type == REGULAR && isWanted(entry->name)) entry->content = copyBytes(data, size);
        longName = NULL;
    }
    return damaged;
}
