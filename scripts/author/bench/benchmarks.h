/* The benchmarks of `make bench`, and of `make bench-targets`. */
#ifndef BENCHMARKS_H
#define BENCHMARKS_H

#include "peers.h"
#include "table.h"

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
