/* The loop of faulty_reactor.c: a table of handlers, and a list of timers. */
#ifndef FAULTY_LOOP_H
#define FAULTY_LOOP_H

#include "faulty_setup.h"

enum { NO_MORE = -1 };

typedef void Handler(void *data);
typedef int TimerHandler(void *data); /* milliseconds until it runs again, or NO_MORE */
typedef struct Timer Timer;

extern bool dontWait; /* for the next turn only */

/* `events` are poll's. With none, the descriptor is no longer watched. */
void watch(int fd, short events, Handler *handler, void *data);
void closeWatched(int fd);
Timer *startTimer(int milliseconds, TimerHandler *handler, void *data);
/* Stops *timer, if there is one, and clears it. */
void stopTimer(Timer **timer);
void runTurn(void);

#endif
