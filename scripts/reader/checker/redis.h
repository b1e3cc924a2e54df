/* All that a CHECK or a TEST of Redis needs.
 *
 * A CHECK is for any server, in any language. That may be half built, so what it lacks skips the
 * check, and only what it does wrongly fails it. A TEST is for the book's Redis, or a copy that an
 * exercise has changed, and may lean on its words and its files. */
#ifndef CHECKER_REDIS_H
#define CHECKER_REDIS_H

#include "../../common/runner/expect.h"
#include "check.h"
#include "logfile.h"
#include "long_text.h"
#include "redis_server.h"
#include "resp.h"

#endif
