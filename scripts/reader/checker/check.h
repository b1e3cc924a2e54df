/* All that a check needs. To add some, put a file like promises/13_signals.c beside it.
 *
 * Each check has a server of its own. A failure explains itself and ends the check, which therefore
 * tests no results. When it returns, its server must still be running, with no sanitizer report.
 *
 * Each module uses only those before it: settings, verdict, server, watch, client, stream, and for
 * Redis long_text, resp, redis_server, logfile, syncs, peers. Then come diagnosis and main. */
#ifndef CHECKER_CHECK_H
#define CHECKER_CHECK_H

#include "client.h"
#include "stream.h"
#include "watch.h"

#endif
