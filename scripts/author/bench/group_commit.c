/* SET with an fsync before every reply. The more clients, the more writes share each fsync. */
#include "../../reader/load/format.h"
#include "benchmarks.h"
#include "measure.h"
#include "table.h"

#define DURABLE "--appendonly yes --appendfsync always"

void benchGroupCommit(void) {
    const int counts[] = {1, 3, 10, 30, 100, 1000};
    Work works[2 * COUNT_OF(counts)];
    for (int i = 0; i < COUNT_OF(works); i++)
        works[i] = (Work){i % 2 ? &redisServer : &stage06Redis, DURABLE,
                          .active = fitClients(counts[i / 2], 1)};
    measureInTurns(works, COUNT_OF(works));

    Table table = {.name = "group-commit", .title = "Group commit: SET under " DURABLE};
    addCells(&table, (const char *[]){"Clients", "06 SETs per fsync", "06 median µs", "06 SETs/s",
                                      "redis-server SETs/s", NULL});
    for (int i = 0; i < COUNT_OF(works); i += 2) {
        const Figures *ours = &works[i].figures, *peer = &works[i + 1].figures;
        addCells(&table,
                 (const char *[]){formatCount(works[i].active), describeFigure(ours, PER_FSYNC),
                                  describeFigure(ours, P50), describeFigure(ours, THROUGHPUT),
                                  describeFigure(peer, THROUGHPUT), NULL});
    }
    publishTable(&table);
}
