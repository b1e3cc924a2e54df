#include "drivers.h"
#include "../../redis/base/hash.h"
#include "../../redis/redis.h"

#include <assert.h>
#include <stdlib.h>

/* A sum, so that the order of the keys does not matter. */
static void addToDigest(dictEntry *entry, void *digest) {
    const record *r = (record *)entry;
    uint64_t hash = hashBytes(keyOf(r)) + deadlineOf(r);
    if (r->type == TYPE_STRING)
        hash = hash * 33 + hashBytes(valueOf(r));
    else
        for (listNode *node = elementsOf(r)->nodes.next; node->owner; node = node->next)
            hash = hash * 31 + hashBytes(elementValue(node));
    *(uint64_t *)digest += hashBytes((slice){(char *)&hash, sizeof hash});
}

uint64_t digestOfKeys(void) {
    uint64_t digest = 0;
    for (uint32_t cursor = 0; (cursor = dictScan(&keyspace, cursor, addToDigest, &digest));)
        continue;
    return digest;
}

buffer captureOutput(void (*write)(FILE *file)) {
    size_t length;
    char *bytes;
    FILE *file = open_memstream(&bytes, &length);
    write(file);
    fclose(file);
    buffer copy = {0};
    bufferAppend(&copy, (slice){bytes, length});
    free(bytes);
    return copy;
}

replayOutcome replayInPieces(slice log, cuts sizes) {
    replayer r = {0};
    aof.loading = true;
    while (log.length > 0 && !r.damage) replayBytes(&r, takePiece(&log, &sizes));
    finishReplay(&r);

    replayOutcome outcome = {r.offset, r.safeOffset, r.damage, digestOfKeys()};
    deleteAllKeys();
    assert(bytesOfData() == 0);
    return outcome;
}
