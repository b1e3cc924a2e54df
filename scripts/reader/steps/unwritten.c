/* The loop's tests call all of ae.h, and a loop that is being built has only some of it. These are
 * weak: the linker uses one only if the reader has not written that function. */
#include "../../common/runner/expect.h"

#include <stddef.h>

#define UNWRITTEN_AS(symbol, name)                                                                 \
    __attribute__((weak)) void symbol(void) {                                                      \
        failAt(NULL, "expected ae/ to define " #name ", which this test calls");                   \
    }
#define UNWRITTEN(name) UNWRITTEN_AS(name, name)

UNWRITTEN(aeCreateEventLoop)
UNWRITTEN(aeDeleteEventLoop)
UNWRITTEN(aeGetSetSize)
UNWRITTEN(aeResizeSetSize)
UNWRITTEN(aeCreateFileEvent)
UNWRITTEN(aeDeleteFileEvent)
UNWRITTEN(aeGetFileEvents)
UNWRITTEN(aeGetFileClientData)
UNWRITTEN(aeCreateTimeEvent)
UNWRITTEN(aeDeleteTimeEvent)
UNWRITTEN(aeProcessEvents)
UNWRITTEN(aeMain)
UNWRITTEN(aeStop)
UNWRITTEN(aeSetBeforeSleepProc)
UNWRITTEN(aeSetAfterSleepProc)
UNWRITTEN(aeSetDontWait)
UNWRITTEN(aeSetTraceProc)
UNWRITTEN(aeWait)
/* scripts/reader/loop-tests/spy.c stands in front of these two. */
UNWRITTEN_AS(realBackendPoll, aeBackendPoll)
UNWRITTEN_AS(realNowNs, aeNowNs)

__attribute__((weak)) char *aeGetApiName(void) {
    return "no aeGetApiName";
}
