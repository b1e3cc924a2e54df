/* A million keys of 16 bytes, each with a value of 16. */
#ifndef KEYS_H
#define KEYS_H

enum { KEYS = 1000000, BATCH = 1000 };

/* Sets BATCH keys in one pipeline: number `first`, and every `stride`th from there. */
void setBatch(int fd, int first, int stride);
void setAllKeys(int fd);

#endif
