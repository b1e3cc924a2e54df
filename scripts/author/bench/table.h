/* A table of results, printed for the terminal and added to the results file. In that file a table
 * is a line "# NAME<tab>TITLE", then its rows with tabs between the cells, then a blank line. */
#ifndef TABLE_H
#define TABLE_H

#include "trials.h"

void openResults(const char *path);

/* Each takes one cell, or several with tabs between them. */
void addRow(const char *cells);
void addCells(const char *cells);
/* A cell with the median, or the excuse. */
void addMedian(const Trial *trial, int figure);
/* Two cells: the median of ours over the other's, and the middle half of those ratios. */
void addRatio(const Trial *ours, const Trial *other);

/* Publishes the rows that were added since the last table. */
void publish(const char *name, const char *title);

/* These add all of a table's rows. A sweep has one for each count, and a column for each program.
 * The others have one for each program: with its whole numbers, or against the first program. */
void addSweep(const Grid *grid, const char *counted, int figure);
void addTotals(const Grid *grid, const char *headings, int figures);
void addComparison(const Grid *grid);

#endif
