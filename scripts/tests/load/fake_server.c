#include "fake_server.h"

#include "../../common/common.h"

#include <netinet/in.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

typedef struct Job {
    int fd;
    Fault fault;
} Job;

static void startThread(void *(*work)(void *), int fd, Fault fault) {
    Job *job = malloc(sizeof *job);
    pthread_t thread;
    if (!job) abort();
    *job = (Job){fd, fault};
    if (pthread_create(&thread, NULL, work, job) != 0) abort();
    pthread_detach(thread);
}

static Job takeJob(void *argument) {
    Job job = *(Job *)argument;
    free(argument);
    return job;
}

static void *echo(void *argument) {
    Job job = takeJob(argument);
    char bytes[4096] = "", last[sizeof bytes] = "";
    ssize_t size;
    for (int reads = 1; (size = read(job.fd, bytes, sizeof bytes - 1)) > 0; reads++) {
        Fault fault = reads == 3 ? job.fault : NO_FAULT;
        if (fault == HANGS_UP) break;
        if (fault == FLIPS_A_BIT) bytes[size - 1] ^= 1;
        if (fault == ADDS_A_BYTE) size++;
        sendAll(job.fd, fault == REPLAYS_THE_LAST_REPLY ? last : bytes, size, PATIENCE);
        memcpy(last, bytes, size);
    }
    close(job.fd);
    return NULL;
}

static void *acceptClients(void *argument) {
    Job job = takeJob(argument);
    for (int count = 1, fd; (fd = accept(job.fd, NULL, NULL)) >= 0; count++) {
        if (job.fault == TURNS_AWAY_AFTER_THREE && count > 3)
            sendText(fd, "full up\n");
        else
            startThread(echo, fd, job.fault);
        if (job.fault == SERVES_ONLY_ONE) break;
    }
    return NULL;
}

int startFakeServer(Fault fault) {
    struct sockaddr_in address = {.sin_family = AF_INET};
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    socklen_t size = sizeof address;
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    if (bind(fd, (struct sockaddr *)&address, size) < 0 || listen(fd, 128) < 0) abort();
    getsockname(fd, (struct sockaddr *)&address, &size);
    startThread(acceptClients, fd, fault);
    return ntohs(address.sin_port);
}
