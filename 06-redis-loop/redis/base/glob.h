/* Patterns as KEYS and CONFIG GET take them: * ? [a-z] [^a] and backslash. */
#ifndef REDIS_GLOB_H
#define REDIS_GLOB_H

#include "slice.h"

bool globMatches(slice pattern, slice text);

#endif
