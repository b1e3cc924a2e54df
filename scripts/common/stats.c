#include "stats.h"

#include "text.h"

#include <dirent.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

bool onLinux(void) {
#ifdef __linux__
    return access("/proc/self/status", R_OK) == 0;
#else
    return false;
#endif
}

/* Where a system has no figure, its ps may print "-". */
static long toNumber(const char *value) {
    return *value >= '0' && *value <= '9' ? atol(value) : UNKNOWN;
}

static long kilobytesToBytes(long kilobytes) {
    return kilobytes < 0 ? UNKNOWN : kilobytes * 1024;
}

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
    return toNumber(value);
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

/* Keeps the start of what a program prints, or "" if it fails. Not popen, since a shell would
 * double the time that this takes. */
static void capture(const char *const argv[], char text[static 32]) {
    int ends[2], status;
    memset(text, 0, 32);
    if (pipe(ends) < 0) return;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child;
    bool ran = posix_spawnp(&child, argv[0], &actions, NULL, (char *const *)argv, environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (!ran || waitpid(child, &status, 0) < 0 || status != 0 || read(ends[0], text, 31) < 0)
        text[0] = '\0';
    close(ends[0]);
}

/* Copies one column of `ps`, or "" if this system lacks it. */
static void askPs(pid_t pid, const char *column, char value[static 32]) {
    char format[16], number[16], text[32];
    snprintf(format, sizeof format, "%s=", column);
    snprintf(number, sizeof number, "%d", (int)pid);
    capture((const char *[]){"ps", "-o", format, "-p", number, NULL}, text);
    if (sscanf(text, "%31s", value) != 1) value[0] = '\0';
}

static long askPsNumber(pid_t pid, const char *column) {
    char value[32];
    askPs(pid, column, value);
    return toNumber(value);
}

double cpuSeconds(pid_t pid) {
#ifdef __linux__
    clockid_t clock;
    struct timespec used;
    if (onLinux() && clock_getcpuclockid(pid, &clock) == 0 && clock_gettime(clock, &used) == 0)
        return used.tv_sec + used.tv_nsec / 1e9;
#endif
    char value[32];
    int minutes, seconds, hundredths;
    askPs(pid, "time", value);
    if (sscanf(value, "%d:%d%*[.,]%d", &minutes, &seconds, &hundredths) != 3) return UNKNOWN;
    return minutes * 60 + seconds + hundredths / 100.0;
}

long residentBytes(pid_t pid) {
    if (!onLinux()) return kilobytesToBytes(askPsNumber(pid, "rss"));
    /* smaps_rollup counts pages. VmRSS is a cached figure that can lag by hundreds of kilobytes. */
    long kilobytes = readNumber(pid, "smaps_rollup", "Rss:");
    return kilobytesToBytes(kilobytes < 0 ? readNumber(pid, "status", "VmRSS:") : kilobytes);
}

long virtualBytes(pid_t pid) {
    return kilobytesToBytes(onLinux() ? readNumber(pid, "status", "VmSize:")
                                      : askPsNumber(pid, "vsz"));
}

long threadCount(pid_t pid) {
    return onLinux() ? readNumber(pid, "status", "Threads:") : askPsNumber(pid, "nlwp");
}

static long one(long entry) {
    (void)entry;
    return 1;
}

long descriptorCount(pid_t pid) {
    return onLinux() ? sumOver(pid, "fd", one) : UNKNOWN;
}

long switchesOfThread(long thread) {
    long voluntary = readNumber(thread, "status", "voluntary_ctxt_switches:");
    long forced = readNumber(thread, "status", "nonvoluntary_ctxt_switches:");
    return voluntary < 0 || forced < 0 ? 0 : voluntary + forced;
}

long contextSwitches(pid_t pid) {
    if (onLinux()) return sumOver(pid, "task", switchesOfThread);
    long voluntary = askPsNumber(pid, "nvcsw");
    return voluntary < 0 ? UNKNOWN : voluntary + askPsNumber(pid, "nivcsw");
}

static bool meansRunnable(const char *state) {
    return *state == 'R' || *state == 'D' || *state == 'U'; /* D, U: held up, as by a disk */
}

static long isRunnable(long thread) {
    char state[32];
    readField(thread, "status", "State:", state);
    return meansRunnable(state);
}

long runnableThreads(pid_t pid) {
    if (onLinux()) return sumOver(pid, "task", isRunnable);
    char state[32];
    askPs(pid, "state", state);
    return state[0] ? meansRunnable(state) : UNKNOWN;
}

pid_t onlyChild(pid_t pid) {
    char text[32] = "", path[64];
    snprintf(path, sizeof path, "/proc/%d/task/%d/children", (int)pid, (int)pid);
    FILE *file = fopen(path, "r");
    if (!onLinux())
        capture((const char *[]){"pgrep", "-P", formatText("%d", (int)pid), NULL}, text);
    if (file && !fgets(text, sizeof text, file)) text[0] = '\0';
    if (file) fclose(file);
    int first, second;
    return sscanf(text, "%d %d", &first, &second) == 1 ? first : 0;
}
