/* The list of all checks. Each file of checks adds its own table. */
#ifndef CHECKER_REGISTRY_H
#define CHECKER_REGISTRY_H

#include <stddef.h>

enum { MAX_CHECKS = 256 };

typedef enum CheckKind {
    PROMISE,    /* any server must keep it, from `stage` on */
    BOOK_ONLY,  /* the same, but only with --strict */
    ENDING,     /* the failure that `stage` ends on: a note, which only --strict insists on */
    ON_REQUEST, /* runs only when --only names it */
} CheckKind;

typedef struct Check {
    const char *name;
    void (*run)(void);
    CheckKind kind;
    int stage;
    const char *summary;
} Check;

/* Adds an array of Check before main starts. Tables with a lower rank (0 to 999) run first. */
#define ADD_CHECKS(rank, table)                                                                    \
    __attribute__((constructor)) static void addTable(void) {                                      \
        addChecks(rank, table, sizeof(table) / sizeof *(table));                                   \
    }

void addChecks(int rank, const Check *table, size_t count);

/* Exits with an error if there is no such check. */
const Check *findCheck(const char *name);

/* Fills `chosen` with the checks that the settings ask for, in order, and returns how many. */
int chooseChecks(const Check *chosen[MAX_CHECKS]);

#endif
