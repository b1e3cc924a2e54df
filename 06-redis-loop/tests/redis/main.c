/* Usage: PROGRAM [--list | GROUP | GROUP/TEST]... `make test-redis-parts` builds and runs it. */
#include "unit.h"

int main(int argc, char **argv) {
    return runTests(argc - 1, argv + 1);
}
