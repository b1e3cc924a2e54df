/* The elements of a list value. */
#ifndef REDIS_ELEMENTS_H
#define REDIS_ELEMENTS_H

#include "keyspace.h"

typedef enum { HEAD, TAIL } listEnd;

void pushElement(record *r, listEnd end, slice value);
/* The view lasts until the element is removed. */
slice elementValue(const listNode *node);
/* Counts from the head, and walks from whichever end is nearer. */
listNode *elementAt(const record *r, size_t index);
/* Removing the last element deletes the key, and `r` with it. */
void removeElement(record *r, listNode *node);

#endif
