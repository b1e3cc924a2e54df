/* A table of results, printed for the terminal and added to the results file. In that file a table
 * is a line "# NAME<tab>TITLE", then its rows with tabs between the cells, then a blank line. */
#ifndef TABLE_H
#define TABLE_H

#include <stdbool.h>

enum { MAX_ROWS = 24, MAX_COLUMNS = 8, CELL_SIZE = 64 };

typedef struct Table {
    const char *name, *title;
    char cells[MAX_ROWS][MAX_COLUMNS][CELL_SIZE];
    int rows, columns; /* `columns` is how many the last row has so far */
} Table;

bool openResults(const char *path);

void addRow(Table *table, const char *firstCell);
void addCell(Table *table, const char *text);
/* Adds a row that holds all of `cells`, up to a NULL. */
void addCells(Table *table, const char *const cells[]);
void publishTable(const Table *table);

#endif
