#include "duel.h"

#include "../common/common.h"
#include "../load/format.h"

static Table table = {.name = "targets", .title = "Targets: medians, and ours over the peer's"};

void alternate(Side sides[], int sideCount, int rounds, double (*measure)(const void *subject)) {
    for (int round = 0; round < rounds; round++) {
        for (int i = 0; i < sideCount; i++) {
            Side *side = &sides[(round + i) % sideCount]; /* nobody always goes first */
            showStatus(formatText("round %d of %d: %s", round + 1, rounds, side->name));
            addSample(&side->microseconds, measure(side->subject));
        }
    }
}

static void addTarget(const char *const cells[]) {
    if (table.rows == 0)
        addCells(&table, (const char *[]){"Work", "Ours", "Peer", "Ratio", "Middle half", "At most",
                                          "Met", NULL});
    addCells(&table, cells);
}

static const char *verdict(double figure, double limit) {
    if (limit == 0) return "-";
    return figure <= limit ? "yes" : "no";
}

void addRatioRow(const char *work, const Side *ours, const Side *peer, double limit) {
    Samples ratios = {0};
    for (int i = 0; i < ours->microseconds.count; i++)
        addSample(&ratios, ours->microseconds.values[i] / peer->microseconds.values[i]);
    addTarget((const char *[]){
        work, formatText("%s µs", formatFigure(median(&ours->microseconds))),
        formatText("%s %s µs", peer->name, formatFigure(median(&peer->microseconds))),
        formatFigure(median(&ratios)),
        formatText("%.2f-%.2f", quantile(&ratios, 0.25), quantile(&ratios, 0.75)),
        limit ? formatFigure(limit) : "-", verdict(median(&ratios), limit), NULL});
}

void addBytesRow(const char *work, double ours, const char *peerName, double peer, double limit) {
    addTarget((const char *[]){work, formatText("%s B", formatCount(ours)),
                               peer > 0 ? formatText("%s %s B", peerName, formatCount(peer))
                                        : formatText("no %s", peerName),
                               peer > 0 ? formatFigure(ours / peer) : "-", "-",
                               formatText("%.0f B", limit), verdict(ours, limit), NULL});
}

void addSkippedRow(const char *work, const char *reason) {
    addTarget((const char *[]){work, "-", reason, "-", "-", "-", "-", NULL});
}

void publishTargets(void) {
    if (table.rows > 0) publishTable(&table);
}
