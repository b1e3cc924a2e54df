/* The benchmarks of `make bench`, and the rows of `make bench-targets`. */
#ifndef BENCHMARKS_H
#define BENCHMARKS_H

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

void benchActiveClients(void);
void benchIdleClients(void);
void benchMemory(void);
void benchTimers(void);
void benchGroupCommit(void);

void targetPipelined(void);
void targetUnpipelined(void);
void targetMemory(void);
void targetTimers(void);
void targetEcho(void);
void countSystemCalls(void);
void timeSnapshotTurns(void);

#endif
