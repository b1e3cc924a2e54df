/* All that a check needs. To add checks, put a file like checks/signals.c in checks/.
 *
 * Each check runs in a process of its own, with a server of its own. It passes by returning. A
 * failure explains itself and ends the process, so a check tests no results and frees nothing.
 * When a check returns, its server must still be running, with no sanitizer report. */
#ifndef CHECKER_CHECK_H
#define CHECKER_CHECK_H

#include "../../common/common.h"
#include "client.h"
#include "registry.h"
#include "server.h"
#include "settings.h"
#include "stream.h"
#include "verdict.h"
#include "watch.h"

#endif
