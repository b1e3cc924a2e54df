/* Tests a stage 06 server from outside: through its flags, its sockets and its files. */
#include "server.h"

#include <stdio.h>

int main(int argc, char **argv) {
    if (argc == 2 && !strcmp(argv[1], "--list")) return runTests(1, argv + 1);
    if (argc < 2 || argv[1][0] == '-') {
        fprintf(stderr, "Usage: %s SERVER [GROUP | GROUP/TEST]...\n       %s --list\n", argv[0],
                argv[0]);
        return 2;
    }
    serverPath = realpath(argv[1], NULL); /* each test runs in a folder of its own */
    if (!serverPath) {
        perror(argv[1]);
        return 2;
    }
    return runTests(argc - 2, argv + 2);
}
