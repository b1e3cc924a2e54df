/* Answers `ps -o COLUMN= -p PID` as Apple's ps does, and `pgrep -P PID` for an only child. */
#include "../../common/stats.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv) {
    if (argc == 3 && !strcmp(argv[1], "-P")) return printf("%d\n", onlyChild(atoi(argv[2]))) < 0;
    if (argc != 5 || !strcmp(argv[2], "stat=")) return execv("/bin/ps", argv);
    const char *column = argv[2];
    pid_t pid = atoi(argv[4]);
    if (kill(pid, 0) == -1) return 1;

    if (!strcmp(column, "time=")) {
        long hundredths = (long)(cpuSeconds(pid) * 100);
        printf("%3ld:%02ld.%02ld\n", hundredths / 6000, hundredths / 100 % 60, hundredths % 100);
    } else if (!strcmp(column, "state=")) {
        puts(runnableThreads(pid) > 0 ? "R" : "S");
    } else if (!strcmp(column, "rss=")) {
        printf("%ld\n", residentBytes(pid) / 1024);
    } else if (!strcmp(column, "vsz=")) {
        printf("%ld\n", virtualBytes(pid) / 1024);
    } else if (!strcmp(column, "nvcsw=") || !strcmp(column, "nivcsw=")) {
        puts("    -");
    } else {
        fprintf(stderr, "ps: %s: keyword not found\n", column);
        return 1;
    }
    return 0;
}
