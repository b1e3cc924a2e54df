/* An echo server with a thread for each client. Its races are held open by a short sleep, as a
 * busy machine would now and then, so that the test of the checker does not hang on luck. */
#include "faulty_setup.h"

#include <errno.h>
#include <pthread.h>
#include <stdint.h>
#include <sys/socket.h>
#include <unistd.h>

static pthread_mutex_t countLock = PTHREAD_MUTEX_INITIALIZER, logLock = PTHREAD_MUTEX_INITIALIZER,
                       socketLock = PTHREAD_MUTEX_INITIALIZER;
static int clientCount;

static void loseTheCore(void) {
    sleepSeconds(0.002);
}

static int changeCount(int change) {
    bool swaps = change < 0 && fault("swaps-locks");
    pthread_mutex_lock(swaps ? &logLock : &countLock);
    if (fault("swaps-locks")) loseTheCore();
    pthread_mutex_lock(swaps ? &countLock : &logLock);
    int count = clientCount += change;
    pthread_mutex_unlock(&logLock);
    pthread_mutex_unlock(&countLock);
    return count;
}

static ssize_t move(int fd, char *bytes, size_t length, bool writes) {
    bool locks = fault(writes ? "locks-write" : "locks-read");
    if (locks) pthread_mutex_lock(&socketLock);
    ssize_t count;
    do {
        count = writes ? write(fd, bytes, length) : read(fd, bytes, length);
    } while (count < 0 && errno == EINTR);
    if (locks) pthread_mutex_unlock(&socketLock);
    return count;
}

static void echo(int fd) {
    char bytes[READ_SIZE];
    for (ssize_t length; (length = move(fd, bytes, sizeof bytes, false)) > 0;)
        for (ssize_t sent = 0, count; sent < length; sent += count)
            if ((count = move(fd, bytes + sent, length - sent, true)) < 0) return;
}

static void *serve(void *argument) {
    if (fault("shares-fd")) loseTheCore();
    int fd = fault("shares-fd") ? *(int *)argument : (int)(intptr_t)argument;
    echo(fd);
    changeCount(-1);
    close(fd);
    if (fault("writes-after-close")) {
        loseTheCore();
        send(fd, "bye\n", 4, 0);
    }
    return NULL;
}

int main(int argc, char **argv) {
    (void)argc;
    setUp(argv);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 256 * 1024);
    if (!fault("never-detaches")) pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    for (int listener = listenOn(&flags.port), fd;;) {
        int accepted = accept(listener, NULL, NULL);
        if (accepted < 0) {
            sleepSeconds(0.05);
            continue;
        }
        fd = accepted;
        pthread_t thread;
        void *argument = fault("shares-fd") ? &fd : (void *)(intptr_t)fd;
        bool fits = changeCount(1) <= flags.maxClients;
        if (fits && pthread_create(&thread, &attributes, serve, argument) == 0) continue;
        changeCount(-1);
        sayFull(fd);
        close(fd);
    }
}
