#include "processes.h"
#include "../../../common/calls.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A process or a thread may end at any moment, so any file here may fail to open. */
static FILE *openInProc(const char *format, pid_t pid, int number) {
    char path[64];
    snprintf(path, sizeof path, format, pid, number);
    return fopen(path, "r");
}

static DIR *openFolder(pid_t pid, const char *name) {
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/%s", pid, name);
    return opendir(path);
}

/* The next descriptor or thread. After the last, it closes the folder and returns -1. */
static int nextNumber(DIR *folder) {
    if (!folder) return -1;
    for (struct dirent *entry; (entry = readdir(folder));)
        if (entry->d_name[0] != '.') return atoi(entry->d_name);
    closedir(folder);
    return -1;
}

/* What a descriptor refers to, such as "socket:[1234]". */
static const char *targetOf(pid_t pid, int fd) {
    static char target[64];
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/fd/%d", pid, fd);
    ssize_t length = readlink(path, target, sizeof target - 1);
    target[length > 0 ? length : 0] = '\0';
    return target;
}

static sampledSocket *socketNamed(const char *target) {
    unsigned long inode;
    return sscanf(target, "socket:[%lu]", &inode) == 1 ? socketWithInode(inode) : NULL;
}

static void readEpollSet(pid_t pid, int fd) {
    FILE *set = openInProc("/proc/%d/fdinfo/%d", pid, fd);
    if (!set) return;
    for (char line[256]; fgets(line, sizeof line, set);) {
        unsigned events;
        unsigned long inode;
        if (sscanf(line, "tfd: %*d events: %x data: %*x pos:%*d ino:%lx", &events, &inode) != 2)
            continue;
        sampledSocket *watched = socketWithInode(inode);
        if (watched) watched->watchedFor |= events;
    }
    fclose(set);
}

const sampledSocket *listenerOn(const serverView *server, int port) {
    for (int i = 0; i < server->listenerCount; i++)
        if (server->listeners[i]->tcp.port == port) return server->listeners[i];
    return NULL;
}

/* Returns whether the process is part of the server. */
static bool readDescriptors(serverView *server, pid_t pid) {
    bool serves = false;
    DIR *folder = openFolder(pid, "fd");
    for (int fd; (fd = nextNumber(folder)) != -1;) {
        const char *target = targetOf(pid, fd);
        if (!strcmp(target, "anon_inode:[eventpoll]")) readEpollSet(pid, fd);
        sampledSocket *held = socketNamed(target);
        if (!held) continue;
        if (!held->holder && held->tcp.state == STATE_LISTENING &&
            server->listenerCount < MOST_LISTENERS)
            server->listeners[server->listenerCount++] = held;
        if (!held->holder) {
            held->holder = pid;
            held->fd = fd;
        }
        serves |= listenerOn(server, held->tcp.port) != NULL;
    }
    return serves;
}

static bool isStopped(pid_t pid) {
    FILE *status = openInProc("/proc/%d/task/%d/status", pid, pid);
    if (!status) return false;
    char state = 0, line[256];
    while (!state && fgets(line, sizeof line, status)) sscanf(line, "State: %c", &state);
    fclose(status);
    return state == 'T' || state == 't';
}

static const char *readCall(pid_t pid, pid_t thread) {
    SystemCall call = callOfThread(pid, thread);
    sampledSocket *awaited =
        call.takesDescriptor ? socketNamed(targetOf(pid, (int)call.arguments[0])) : NULL;
    if (awaited) awaited->call = call.name;
    return call.name;
}

static void countThread(serverView *server, const char *call) {
    int i = 0;
    while (i < server->groupCount && strcmp(server->threads[i].call, call) != 0) i++;
    if (i == MOST_GROUPS) return;
    if (i == server->groupCount) server->threads[server->groupCount++].call = call;
    server->threads[i].count++;
}

serverView viewServer(pid_t started) {
    serverView server = {0};
    pid_t members[MAX_FAMILY];
    for (int i = 0, count = listFamily(started, members); i < count; i++) {
        pid_t pid = members[i];
        if (!readDescriptors(&server, pid)) continue;
        if (!server.pid) server.pid = pid;
        bool stopped = isStopped(pid);
        DIR *folder = openFolder(pid, "task");
        for (pid_t thread; (thread = nextNumber(folder)) != -1;)
            countThread(&server, stopped ? "stopped" : readCall(pid, thread));
    }
    return server;
}
