#include "table.h"

#include "../../reader/load/format.h"

#include <assert.h>
#include <stdio.h>

static FILE *results;

bool openResults(const char *path) {
    results = fopen(path, "w");
    return results != NULL;
}

void addRow(Table *table, const char *firstCell) {
    assert(table->rows < MAX_ROWS);
    table->rows++;
    table->columns = 0;
    addCell(table, firstCell);
}

void addCell(Table *table, const char *text) {
    assert(table->columns < MAX_COLUMNS);
    snprintf(table->cells[table->rows - 1][table->columns++], CELL_SIZE, "%s", text);
}

void addCells(Table *table, const char *const cells[]) {
    addRow(table, cells[0]);
    for (int i = 1; cells[i]; i++) addCell(table, cells[i]);
}

/* In characters, not bytes: µ is two bytes of UTF-8. */
static int widthOf(const char *text) {
    int width = 0;
    for (; *text; text++) width += (*text & 0xC0) != 0x80;
    return width;
}

static int paddingFor(const Table *table, int row, int column) {
    int widest = 0;
    for (int i = 0; i < table->rows; i++) {
        int width = widthOf(table->cells[i][column]);
        if (width > widest) widest = width;
    }
    return widest - widthOf(table->cells[row][column]);
}

static void publishRow(const Table *table, int row) {
    printf("  %s%*s", table->cells[row][0], paddingFor(table, row, 0), "");
    fputs(table->cells[row][0], results);
    for (int column = 1; column < table->columns; column++) {
        printf("  %*s%s", paddingFor(table, row, column), "", table->cells[row][column]);
        fprintf(results, "\t%s", table->cells[row][column]);
    }
    putchar('\n');
    fputc('\n', results);
}

void publishTable(const Table *table) {
    showStatus("");
    printf("%s\n", table->title);
    fprintf(results, "# %s\t%s\n", table->name, table->title);
    for (int row = 0; row < table->rows; row++) publishRow(table, row);
    putchar('\n');
    fputc('\n', results);
    fflush(NULL);
}
