/* An archive of any kind, read into a list of entries. */
#include "gather.h"

#include <stdlib.h>

/* What a file takes on a disk however small it is, so that a million empty ones are too many. */
enum { ENTRY_COST = 4096 };

const char tooLarge[] = "it unpacks to more than MAX_MB allows", damaged[] = "it is damaged";

Entry *addEntry(Archive *archive, char *name, EntryType type, unsigned long long size) {
    if (size > archive->room || archive->room - size < ENTRY_COST) return NULL;
    archive->room -= size + ENTRY_COST;
    Entry *entry = allocate(sizeof *entry);
    entry->name = name;
    entry->type = type;
    *(archive->last ? &archive->last->next : &archive->first) = entry;
    return archive->last = entry;
}

void freeEntries(Archive *archive) {
    for (Entry *entry; (entry = archive->first); free(entry)) {
        archive->first = entry->next;
        free(entry->content.data);
    }
}

static const char *compressorOf(Bytes bytes) {
    if (startsWith(bytes, "\x1f\x8b")) return "gzip";
    if (startsWith(bytes, "BZh")) return "bzip2";
    if (startsWith(bytes, "\3757zXZ")) return "xz";
    return startsWith(bytes, "\x28\xb5\x2f\xfd") ? "zstd" : NULL;
}

/* By its first bytes, since people rename a .tar.gz to .zip to get it past an upload form. */
const char *readArchive(Bytes bytes, Archive *archive) {
    if (bytes.length == 0) return "it is empty";
    if (startsWith(bytes, "PK")) return readZip(bytes, archive);
    const char *compressor = compressorOf(bytes);
    if (!compressor) return readTar(bytes, archive);
    Bytes tar;
    const char *problem =
        filter((const char *[]){compressor, "-dc", 0}, bytes, archive->room, &tar);
    if (!problem) problem = readTar(tar, archive);
    free(tar.data);
    return problem;
}
