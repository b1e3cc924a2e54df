/* Keys of 16 bytes, named as redis-benchmark names them. */
#ifndef KEYS_H
#define KEYS_H

#define SMALL_VALUE "0123456789abcdef"

enum { MILLION = 1000000, BATCH = 1000 };

/* Sets BATCH keys in one pipeline: number `first`, and every `stride`th from there. */
void setBatch(int fd, int first, int stride, const char *value);
void setKeys(int port, int count, const char *value);

#endif
