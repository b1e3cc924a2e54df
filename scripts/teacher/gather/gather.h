/* What the parts of gather share. It runs once and briefly, so names are never freed. */
#ifndef GATHER_H
#define GATHER_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Bytes {
    unsigned char *data;
    size_t length;
} Bytes;

typedef enum EntryType { REGULAR, FOLDER, SPECIAL } EntryType;

typedef struct Entry {
    char *name; /* as the archive has it: any encoding, any path */
    EntryType type;
    Bytes content; /* of a regular file for which isWanted(name) */
    struct Entry *next;
} Entry;

typedef struct Archive {
    Entry *first, *last;
    size_t room; /* how many more bytes it may unpack to */
} Archive;

extern const char tooLarge[], damaged[];

/* archive.c. The readers write no file. They return NULL, or why the whole archive is refused. */
const char *readArchive(Bytes bytes, Archive *archive);
const char *readZip(Bytes bytes, Archive *archive);
const char *readTar(Bytes bytes, Archive *archive);
/* NULL if there is no room for it. */
Entry *addEntry(Archive *archive, char *name, EntryType type, unsigned long long size);
void freeEntries(Archive *archive);

/* bytes.c. A Bytes is followed by a zero that its length leaves out. */
void *allocate(size_t size);
Bytes copyBytes(const void *data, size_t length);
char *copyText(const void *data, size_t length);
char *joinText(const char *first, const char *second, const char *third);
bool startsWith(Bytes bytes, const char *magic);
/* Both return NULL, tooLarge or another reason. */
const char *readAll(int fd, size_t limit, Bytes *output);
const char *filter(const char *const command[], Bytes input, size_t limit, Bytes *output);

/* names.c */
bool isUtf8(const char *text);
const char *encodingOf(const char *name);
/* UTF-8, with no control characters. */
char *readableName(const char *name);
bool isSource(const char *name);
bool isArchive(const char *name);
bool isWanted(const char *name);

#endif
