/* Usage: PROGRAM [--list | GROUP | GROUP/TEST]... `make test-redis-parts` builds and runs it. */
#include "unit.h"

int main(int argc, char **argv) {
    if (argc != 2 || strcmp(argv[1], "--list") != 0) return runTests(argc - 1, argv + 1);
    listTests();
    return 0;
}
