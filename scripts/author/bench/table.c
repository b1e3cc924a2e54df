#include "table.h"

#include <stdio.h>
#include <string.h>

enum { MAX_COLUMNS = 8, CELL_SIZE = 64 };

static FILE *results;
static char table[MAX_PROGRAMS + 1][MAX_COLUMNS][CELL_SIZE];
static int rows, columns; /* `columns` is how many the last row has so far */

void openResults(const char *path) {
    results = fopen(path, "w");
    if (!results) abandon("cannot write", path);
}

void addRow(const char *cells) {
    rows++;
    columns = 0;
    addCells(cells);
}

void addCells(const char *cells) {
    do {
        int length = strcspn(cells, "\t");
        snprintf(table[rows - 1][columns++], CELL_SIZE, "%.*s", length, cells);
        cells += length;
    } while (*cells++);
}

void addMedian(const Trial *trial, int figure) {
    addCells(trial->excuse[0] ? trial->excuse : formatFigure(quantile(trial, figure, 0.5)));
}

void addRatio(const Trial *ours, const Trial *other) {
    Trial ratios = ratiosOf(ours, other);
    double low = quantile(&ratios, 0, 0.25), high = quantile(&ratios, 0, 0.75);
    addMedian(&ratios, 0);
    addCells(ratios.rounds ? formatText("%.2f to %.2f", low, high) : "-");
}

static int widthOf(int column) {
    size_t widest = 0;
    for (int row = 0; row < rows; row++)
        if (strlen(table[row][column]) > widest) widest = strlen(table[row][column]);
    return widest;
}

void publish(const char *name, const char *title) {
    showStatus("");
    printf("%s", title);
    fprintf(results, "# %s\t%s", name, title);
    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
            printf(column ? "  %*s" : "\n  %-*s", widthOf(column), table[row][column]);
            fprintf(results, column ? "\t%s" : "\n%s", table[row][column]);
        }
    }
    printf("\n\n");
    fprintf(results, "\n\n");
    fflush(NULL);
    rows = 0;
}

void addSweep(const Grid *grid, const char *counted, int figure) {
    addRow(counted);
    for (int i = 0; i < grid->programs; i++) addCells(grid->at[0][i].program->name);
    for (int row = 0; row < grid->counts; row++) {
        addRow(formatCount(grid->at[row][0].count));
        for (int i = 0; i < grid->programs; i++) addMedian(&grid->at[row][i], figure);
    }
}

void addTotals(const Grid *grid, const char *headings, int figures) {
    addRow(headings);
    for (const Trial *trial = grid->at[0]; trial < grid->at[0] + grid->programs; trial++) {
        addRow(trial->program->name);
        for (int i = 0; i < figures; i++)
            addCells(i || trial->rounds ? formatCount(quantile(trial, i, 0.5)) : trial->excuse);
    }
}

void addComparison(const Grid *grid) {
    addRow("Server\tMedian\t06 over it\tMiddle half");
    for (const Trial *trial = grid->at[0]; trial < grid->at[0] + grid->programs; trial++) {
        addRow(trial->program->name);
        addMedian(trial, 0);
        addRatio(grid->at[0], trial);
    }
}
