/* Preloaded. Threads start late, as on a busy machine, or not at all while the file no-threads
 * exists. */
#define _GNU_SOURCE /* RTLD_NEXT */
#include <dlfcn.h>
#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct Start {
    void *(*run)(void *);
    void *argument;
} Start;

static void *startLate(void *argument) {
    Start start = *(Start *)argument;
    free(argument);
    poll(NULL, 0, 100);
    return start.run(start.argument);
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                   void *argument) {
    __typeof__(pthread_create) *create = dlsym(RTLD_NEXT, "pthread_create");
    Start *start = access("no-threads", F_OK) == 0 ? NULL : malloc(sizeof *start);
    if (!start) return EAGAIN;
    *start = (Start){run, argument};
    return create(thread, attributes, startLate, start);
}
