/* All that a test of the loop includes. Each has a new `loop`. run.sh says how to run one. */
#ifndef HARNESS_H
#define HARNESS_H

#include "../../common/errors.h"
#include "../../common/runner/expect.h"
#include "fixtures.h"
#include "spy.h"

#include <errno.h>
#include <limits.h>
#include <unistd.h>

/* Callbacks have fixed signatures, and those in tests need few of their parameters. */
#pragma GCC diagnostic ignored "-Wunused-parameter"

#endif
