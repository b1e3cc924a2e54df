#include "comparison.h"

#include "../../reader/load/format.h"

void alternate(Side sides[], int sideCount, int rounds, Measure *measure) {
    for (int round = 0; round < rounds; round++) {
        for (int i = 0; i < sideCount; i++) {
            Side *side = &sides[(round + i) % sideCount]; /* nobody always goes first */
            showStatus(formatText("round %d of %d: %s", round + 1, rounds, side->name));
            addSample(&side->samples, measure(side->subject));
        }
    }
}

void addRatioCells(Table *table, const Side *ours, const Side *other) {
    Samples ratios = {0};
    for (int i = 0; ours != other && i < ours->samples.count; i++)
        if (other->samples.values[i] > 0)
            addSample(&ratios, ours->samples.values[i] / other->samples.values[i]);
    double low = quantile(&ratios, 0.25), high = quantile(&ratios, 0.75);
    addCell(table, formatFigure(median(&ratios)));
    addCell(table, ratios.count ? formatText("%.2f to %.2f", low, high) : "-");
}

void compareServers(Table *table, const ServerKind *const kinds[], int rounds, Measure *measure) {
    Side sides[MAX_ROWS] = {0};
    int count = 0;
    for (; *kinds; kinds++)
        if (!whyAbsent(*kinds)) sides[count++] = (Side){.name = (*kinds)->name, .subject = *kinds};
    alternate(sides, count, rounds, measure);

    addCells(table, (const char *[]){"Server", "Median", "06 over it", "Middle half", NULL});
    for (int i = 0; i < count; i++) {
        addRow(table, sides[i].name);
        addCell(table, formatFigure(median(&sides[i].samples)));
        addRatioCells(table, &sides[0], &sides[i]);
    }
    publishTable(table);
}
