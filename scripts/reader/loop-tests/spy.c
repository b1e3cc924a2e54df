#include "harness.h"

#include "backend.h"

#define MOST_POLLS 100000
#define MOST_STEPS_BETWEEN_POLLS 100000000

/* The clock starts far from zero, like a real one, so that a deadline kept in an int shows. */
_Thread_local Spy spy = {.nowNs = 1000000000000000};

static _Thread_local long long stepsAtPoll;

/* run.sh gives the originals these names as it compiles them. */
int realBackendPoll(aeBackend *backend, int timeoutMs, aeFired *fired, int room);
long long realNowNs(void);

int aeBackendPoll(aeBackend *backend, int timeoutMs, aeFired *fired, int room) {
    spy.timeoutMs = timeoutMs;
    stepsAtPoll = spy.steps;
    if (spy.notePolls) noteCall("poll");
    if (++spy.polls > MOST_POLLS) failAt(NULL, "expected the loop to sleep or stop, but it spins");
    if (spy.nextError) {
        errno = spy.nextError;
        spy.nextError = 0;
        return AE_ERR;
    }
    spy.reported = realBackendPoll(backend, spy.realTime ? timeoutMs : 0, fired, room);
    if (spy.realTime || spy.reported != 0) return spy.reported;
    if (timeoutMs == -1)
        fail("expected the turn to end, but nothing is ready and the poll has no time limit");
    if (timeoutMs < 0)
        failAt(NULL,
               "expected the turn to end, but nothing is ready and the poll's timeout is %d\n"
               "any negative timeout means for ever: for a deadline that has passed, give 0",
               timeoutMs);
    spy.nowNs += timeoutMs * 1000000LL;
    return 0;
}

#ifdef AE_TIME_EVENTS
long long aeNowNs(void) {
    return spy.realTime ? realNowNs() : spy.nowNs;
}
#endif

/* -fsanitize-coverage=trace-pc has the compiler call this, by this name, in each basic block. */
void __sanitizer_cov_trace_pc(void) { /* NOLINT */
    if (++spy.steps - stepsAtPoll > MOST_STEPS_BETWEEN_POLLS)
        failAt(NULL, "expected the call to return, but a loop in ae/ goes on and never polls");
}
