/* What the tools and tests share. All times are in seconds. */
#ifndef COMMON_H
#define COMMON_H

#include "calls.h"
#include "clock.h"
#include "errors.h"
#include "inspect.h"
#include "net.h"
#include "process.h"
#include "report.h"
#include "stats.h"
#include "text.h"

#endif
