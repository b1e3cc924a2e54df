/* Runs other programs, each on the right side of the machine: clients (this process too) have the
 * last core, and what is measured has all the others. Only Linux lets us choose. */
#ifndef PROGRAMS_H
#define PROGRAMS_H

#include "../../common/common.h"

typedef enum Cores { CLIENT_CORE, SERVER_CORES } Cores;

/* A benchmark that goes wrong has no figure to give, so it ends the run. */
_Noreturn void abandon(const char *problem, const char *detail);

/* Returns false if the cores cannot be divided. Call it once, first. */
bool divideCores(void);

/* Whether `program`, a path or a name in PATH, is there to be run. */
bool isInstalled(const char *program);

void startOn(Cores cores, Process *process, const char *const argv[]);

/* Runs a program, which must succeed, to its end. Returns the start of what it printed. */
const char *runOn(Cores cores, const char *const argv[]);

#endif
