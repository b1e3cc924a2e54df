/* The values and types that a program written for Redis 7.0's ae.h relies on. */
#include "harness.h"

#define expectType(name, ...)                                                                      \
    expectTrue(__builtin_types_compatible_p(__typeof__(name), __VA_ARGS__))

typedef struct aeEventLoop *Loop;

TEST(constants, "a macro in ae.h differs from Redis's") {
    expectEqual(AE_OK, 0);
    expectEqual(AE_ERR, -1);
    expectEqual(AE_NONE, 0);
    expectEqual(AE_READABLE, 1);
    expectEqual(AE_WRITABLE, 2);
    expectEqual(AE_BARRIER, 4);
    expectEqual(AE_FILE_EVENTS, 1);
    expectEqual(AE_TIME_EVENTS, 2);
    expectEqual(AE_ALL_EVENTS, 3);
    expectEqual(AE_DONT_WAIT, 4);
    expectEqual(AE_CALL_BEFORE_SLEEP, 8);
    expectEqual(AE_CALL_AFTER_SLEEP, 16);
    expectEqual(AE_NOMORE, -1);
    AE_NOTUSED(loop);
}

TEST(types, "a typedef in ae.h differs from Redis's") {
    expectType(aeEventLoop, struct aeEventLoop);
    expectType(aeFileProc, void(Loop, int, void *, int));
    expectType(aeTimeProc, int(Loop, long long, void *));
    expectType(aeEventFinalizerProc, void(Loop, void *));
    expectType(aeBeforeSleepProc, void(Loop));
}

TEST(signatures, "a declaration in ae.h differs from Redis's") {
    expectType(aeCreateEventLoop, Loop(int));
    expectType(aeDeleteEventLoop, void(Loop));
    expectType(aeMain, void(Loop));
    expectType(aeStop, void(Loop));
    expectType(aeProcessEvents, int(Loop, int));
    expectType(aeGetSetSize, int(Loop));
    expectType(aeResizeSetSize, int(Loop, int));
    expectType(aeGetApiName, char *(void));
    expectType(aeSetDontWait, void(Loop, int));
    expectType(aeSetBeforeSleepProc, void(Loop, aeBeforeSleepProc *));
    expectType(aeSetAfterSleepProc, void(Loop, aeBeforeSleepProc *));
    expectType(aeWait, int(int, int, long long));
    expectType(aeCreateFileEvent, int(Loop, int, int, aeFileProc *, void *));
    expectType(aeDeleteFileEvent, void(Loop, int, int));
    expectType(aeGetFileEvents, int(Loop, int));
    expectType(aeGetFileClientData, void *(Loop, int));
    expectType(aeCreateTimeEvent,
               long long(Loop, long long, aeTimeProc *, void *, aeEventFinalizerProc *));
    expectType(aeDeleteTimeEvent, int(Loop, long long));
}
