/* Figures for people to read. The results live in formatText's rotating buffers. */
#ifndef FORMAT_H
#define FORMAT_H

/* Each gives "-" for a negative figure, which stands for one that could not be measured. */
const char *formatCount(double count);      /* 12,345 */
const char *formatFigure(double figure);    /* 0.12, 1.23, 12.3, 123, 12,345 */
const char *formatBytes(double bytes);      /* 1.23 MiB */
const char *formatDuration(double seconds); /* 12.3 µs */

/* Rewrites the progress line, on a terminal only. "" clears it. */
void showStatus(const char *text);

#endif
