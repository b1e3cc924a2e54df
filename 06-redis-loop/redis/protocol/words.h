/* Splitting a typed line into words, with Redis's rules for quotes. */
#ifndef REDIS_WORDS_H
#define REDIS_WORDS_H

#include "../base/slice.h"

/* Unquotes in place, which only ever shortens a word. Returns false if the quotes are wrong. */
bool splitWords(char *line, size_t length, sliceArray *words);

#endif
