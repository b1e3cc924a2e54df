#include "duel.h"

#include "../common/common.h"
#include "../load/format.h"

static Table table = {.name = "targets", .title = "Targets: medians, and ours over the peer's"};

void alternate(Side sides[], int sideCount, int rounds, double (*measure)(const void *subject)) {
    for (int round = 0; round < rounds; round++) {
        for (int i = 0; i < sideCount; i++) {
            Side *side = &sides[(round + i) % sideCount]; /* nobody always goes first */
            showStatus(formatText("round %d of %d: %s", round + 1, rounds, side->name));
            addSample(&side->samples, measure(side->subject));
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

void addRatioRow(const char *work, const Side *ours, const Side *peer, double limit,
                 const char *unit) {
    Samples ratios = {0};
    for (int i = 0; i < ours->samples.count; i++)
        addSample(&ratios, ours->samples.values[i] / peer->samples.values[i]);
    addTarget((const char *[]){
        work, formatText("%s %s", formatFigure(median(&ours->samples)), unit),
        formatText("%s %s %s", peer->name, formatFigure(median(&peer->samples)), unit),
        formatFigure(median(&ratios)),
        formatText("%.2f-%.2f", quantile(&ratios, 0.25), quantile(&ratios, 0.75)),
        limit ? formatFigure(limit) : "-", verdict(median(&ratios), limit), NULL});
}

void addAmountRow(const char *work, double ours, double limit, const char *unit) {
    addTarget((const char *[]){work, formatText("%s %s", formatCount(ours), unit), "-", "-", "-",
                               formatText("%s %s", formatCount(limit), unit), verdict(ours, limit),
                               NULL});
}

void addSkippedRow(const char *work, const char *reason) {
    addTarget((const char *[]){work, "-", reason, "-", "-", "-", "-", NULL});
}

void publishTargets(void) {
    if (table.rows > 0) publishTable(&table);
}
