/* SipHash-1-3. Without the secret, a client cannot choose keys that all land in one bucket. */
#ifndef REDIS_HASH_H
#define REDIS_HASH_H

#include "slice.h"

#include <stdint.h>

/* Until this is called the secret is zero. */
void chooseHashSecret(void);
uint64_t hashBytes(slice s);

#endif
