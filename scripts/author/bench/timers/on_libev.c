#include "library.h"

#include <ev.h>
#include <stdlib.h>

static struct ev_loop *theLoop;
static ev_io reader;
static ev_timer timers[MAX_TIMERS];

static void onReadable(struct ev_loop *loop, ev_io *watcher, int events) {
    (void)loop, (void)watcher, (void)events;
    abort();
}

static void onTimer(struct ev_loop *loop, ev_timer *watcher, int events) {
    (void)loop, (void)watcher, (void)events;
    abort();
}

void createLoop(int silentFd) {
    theLoop = ev_loop_new(EVFLAG_AUTO);
    if (!theLoop) abort();
    ev_io_init(&reader, onReadable, silentFd, EV_READ);
    ev_io_start(theLoop, &reader);
}

/* libev counts from a time that it cached in the last turn, where ae reads the clock. With
 * FRESH_CLOCK it reads the clock too. */
void armTimer(int number, int milliseconds) {
#ifdef FRESH_CLOCK
    ev_now_update(theLoop);
#endif
    ev_timer_init(&timers[number], onTimer, milliseconds / 1000.0, 0);
    ev_timer_start(theLoop, &timers[number]);
}

void cancelTimer(int number) {
    ev_timer_stop(theLoop, &timers[number]);
}

void turnWithoutWaiting(void) {
    ev_run(theLoop, EVRUN_NOWAIT);
}
