#include "format.h"

#include "../../common/common.h"

#include <stdio.h>
#include <unistd.h>

const char *formatCount(double count) {
    if (!(count >= 0)) return "-";
    long long whole = (long long)(count + 0.5), thousands = whole / 1000;
    if (thousands == 0) return formatText("%lld", whole);
    return formatText("%s,%03lld", formatCount((double)thousands), whole % 1000);
}

const char *formatFigure(double figure) {
    if (figure >= 0 && figure < 100) return formatText("%.*f", figure < 10 ? 2 : 1, figure);
    return formatCount(figure);
}

const char *formatBytes(double bytes) {
    static const char *const units[] = {"KiB", "MiB", "GiB"};
    if (bytes < 0) return "-";
    int unit = 0;
    for (bytes /= 1024; bytes >= 1024 && unit < 2; bytes /= 1024) unit++;
    return formatText("%s %s", formatFigure(bytes), units[unit]);
}

const char *formatDuration(double seconds) {
    if (seconds < 0) return "-";
    if (seconds < 1e-3) return formatText("%s µs", formatFigure(seconds * 1e6));
    if (seconds < 1) return formatText("%s ms", formatFigure(seconds * 1e3));
    return formatText("%s s", formatFigure(seconds));
}

void showStatus(const char *text) {
    if (isatty(STDERR_FILENO)) fprintf(stderr, "\r\033[K%s", text);
}
