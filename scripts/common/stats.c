#include "stats.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long kilobytesToBytes(long kilobytes) {
    return kilobytes < 0 ? UNKNOWN : kilobytes * 1024;
}

#ifdef __linux__
#include <dirent.h>
#include <time.h>

/* Copies what follows `label` in a /proc file, or "" if it is not there. */
static void readField(long pid, const char *name, const char *label, char value[static 32]) {
    char line[256];
    snprintf(line, sizeof line, "/proc/%ld/%s", pid, name);
    value[0] = '\0';
    FILE *file = fopen(line, "r");
    if (!file) return;
    while (!value[0] && fgets(line, sizeof line, file))
        if (strncmp(line, label, strlen(label)) == 0) sscanf(line + strlen(label), "%31s", value);
    fclose(file);
}

static long readNumber(long pid, const char *name, const char *label) {
    char value[32];
    readField(pid, name, label, value);
    return value[0] ? atol(value) : UNKNOWN;
}

/* Adds up `measure` over the numbered entries of /proc/PID/FOLDER. */
static long sumOver(pid_t pid, const char *folder, long (*measure)(long entry)) {
    char path[64];
    snprintf(path, sizeof path, "/proc/%ld/%s", (long)pid, folder);
    DIR *entries = opendir(path);
    if (!entries) return UNKNOWN;
    long sum = 0;
    for (struct dirent *entry; (entry = readdir(entries));)
        if (entry->d_name[0] != '.') sum += measure(atol(entry->d_name));
    closedir(entries);
    return sum;
}

static long one(long entry) {
    (void)entry;
    return 1;
}

static long switchesOf(long thread) {
    long voluntary = readNumber(thread, "status", "voluntary_ctxt_switches:");
    long forced = readNumber(thread, "status", "nonvoluntary_ctxt_switches:");
    return voluntary < 0 || forced < 0 ? 0 : voluntary + forced;
}

static long isRunnable(long thread) {
    char state[32];
    readField(thread, "status", "State:", state);
    return state[0] == 'R' || state[0] == 'D'; /* D: held up in the kernel, as by a disk */
}

double cpuSeconds(pid_t pid) {
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(pid, &clock) != 0 || clock_gettime(clock, &used) < 0) return UNKNOWN;
    return used.tv_sec + used.tv_nsec / 1e9;
}

long residentBytes(pid_t pid) {
    /* smaps_rollup counts pages. VmRSS is a cached figure that can lag by hundreds of kilobytes. */
    long kilobytes = readNumber(pid, "smaps_rollup", "Rss:");
    return kilobytesToBytes(kilobytes < 0 ? readNumber(pid, "status", "VmRSS:") : kilobytes);
}

long virtualBytes(pid_t pid) {
    return kilobytesToBytes(readNumber(pid, "status", "VmSize:"));
}

long threadCount(pid_t pid) {
    return readNumber(pid, "status", "Threads:");
}

long descriptorCount(pid_t pid) {
    return sumOver(pid, "fd", one);
}

long contextSwitches(pid_t pid) {
    return sumOver(pid, "task", switchesOf);
}

long runnableThreads(pid_t pid) {
    return sumOver(pid, "task", isRunnable);
}

#else

/* Copies one column of `ps`, or "" if this system lacks it. */
static void askPs(pid_t pid, const char *column, char value[static 32]) {
    char command[96];
    snprintf(command, sizeof command, "ps -o %s= -p %ld 2>/dev/null", column, (long)pid);
    FILE *ps = popen(command, "r");
    if (!ps || fscanf(ps, "%31s", value) != 1) value[0] = '\0';
    if (ps && pclose(ps) != 0) value[0] = '\0';
}

static long askPsNumber(pid_t pid, const char *column) {
    char value[32];
    askPs(pid, column, value);
    return value[0] ? atol(value) : UNKNOWN;
}

double cpuSeconds(pid_t pid) {
    char value[32];
    int minutes;
    double seconds;
    askPs(pid, "time", value);
    return sscanf(value, "%d:%lf", &minutes, &seconds) == 2 ? minutes * 60 + seconds : UNKNOWN;
}

long residentBytes(pid_t pid) {
    return kilobytesToBytes(askPsNumber(pid, "rss"));
}

long virtualBytes(pid_t pid) {
    return kilobytesToBytes(askPsNumber(pid, "vsz"));
}

long threadCount(pid_t pid) {
    return askPsNumber(pid, "nlwp");
}

long descriptorCount(pid_t pid) {
    (void)pid;
    return UNKNOWN;
}

long contextSwitches(pid_t pid) {
    long voluntary = askPsNumber(pid, "nvcsw"), forced = askPsNumber(pid, "nivcsw");
    return voluntary < 0 || forced < 0 ? UNKNOWN : voluntary + forced;
}

long runnableThreads(pid_t pid) {
    char state[32];
    askPs(pid, "state", state);
    return state[0] ? state[0] == 'R' : UNKNOWN;
}

#endif
