/* An id and an offset name one state of the data. Two Redis servers that have the same pair take
 * their data to be equal, and copy nothing. So the id changes whenever that could be untrue. */
#include "../base/hash.h"
#include "replication.h"

/* The id is forty hexadecimal digits. They differ with each run because the hash's secret does. */
void startNewHistory(void) {
    static long long count;
    for (int i = 0; i < 40; i += 8, count++)
        snprintf(stream.id + i, 9, "%08x",
                 (unsigned)hashBytes((slice){(char *)&count, sizeof count}));
    stream.lastWrite = stream.offset;
}

const char *replicationId(void) {
    if (!*stream.id) startNewHistory();
    return stream.id;
}
