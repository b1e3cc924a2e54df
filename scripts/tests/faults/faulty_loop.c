#include "faulty_loop.h"

#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

struct Timer {
    double due;
    TimerHandler *handler; /* NULL once it is stopped */
    void *data;
    Timer *next;
};

static struct Watch {
    short events;
    Handler *handler;
    void *data;
} table[MAX_FDS];
/* Stands in for epoll, which is told only of changes and forgets a descriptor that is closed. */
static short kernel[MAX_FDS];
static int topFd;
static Timer *timers;
bool dontWait = true;

void watch(int fd, short events, Handler *handler, void *data) {
    if (table[fd].events != events) kernel[fd] = events;
    table[fd] = (struct Watch){events, handler, data};
    if (fd > topFd) topFd = fd;
}

void closeWatched(int fd) {
    if (!fault("stays-in-table")) watch(fd, 0, NULL, NULL);
    close(fd);
    kernel[fd] = 0;
}

Timer *startTimer(int milliseconds, TimerHandler *handler, void *data) {
    Timer *timer = malloc(sizeof *timer);
    if (!timer) die("malloc");
    *timer = (Timer){nowSeconds() + milliseconds / 1e3, handler, data, timers};
    return timers = timer;
}

void stopTimer(Timer **timer) {
    if (*timer) (*timer)->handler = NULL;
    *timer = NULL;
}

static void runTimers(void) {
    for (Timer *timer = timers; timer; timer = timer->next) {
        if (!timer->handler || timer->due > nowSeconds()) continue;
        int again = timer->handler(timer->data);
        if (again == NO_MORE) timer->handler = NULL;
        timer->due = nowSeconds() + again / 1e3;
    }
}

/* Frees the stopped timers on the way. */
static int millisecondsToWait(void) {
    double now = nowSeconds(), nearest = dontWait ? now : now + 60;
    for (Timer **link = &timers, *timer; (timer = *link);) {
        if (timer->handler) {
            if (timer->due < nearest) nearest = timer->due;
            link = &timer->next;
        } else {
            *link = timer->next;
            free(timer);
        }
    }
    return nearest > now ? (int)((nearest - now) * 1e3) + 1 : 0;
}

void runTurn(void) {
    static struct pollfd polled[MAX_FDS];
    int count = 0;
    for (int fd = 0; fd <= topFd; fd++)
        if (kernel[fd]) polled[count++] = (struct pollfd){fd, kernel[fd], 0};
    poll(polled, count, millisecondsToWait());
    if (!fault("keeps-dont-wait")) dontWait = false;
    for (int i = 0; i < count; i++) {
        int fd = polled[i].fd;
        if (polled[i].revents && kernel[fd]) table[fd].handler(table[fd].data);
    }
    runTimers();
}
