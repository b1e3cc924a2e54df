/* The benchmarks of `make bench`, and of `make bench-targets`. */
#ifndef BENCHMARKS_H
#define BENCHMARKS_H

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

void benchActiveClients(void);
void benchIdleClients(void);
void benchMemory(void);
void benchTimers(void);
void benchGroupCommit(void);

void compareUnpipelined(void);
void comparePipelined(void);
void compareKeys(void);
void compareEcho(void);
void countSystemCalls(void);
void timeSnapshotTurns(void);

#endif
