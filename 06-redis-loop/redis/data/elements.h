/* What a list value is made of. */
#ifndef REDIS_ELEMENTS_H
#define REDIS_ELEMENTS_H

#include "../../list.h"
#include "../base/slice.h"

typedef struct elementList {
    list nodes;
    size_t count; /* never 0 once a command has finished */
} elementList;

typedef enum { HEAD, TAIL } listEnd;

extern size_t bytesOfElements; /* in all lists */

void initElements(elementList *elements);
void freeElements(elementList *elements);

void pushElement(elementList *elements, listEnd end, slice value);
/* The view lasts until the element is removed. */
slice elementValue(const listNode *node);
/* Counts from the head, and walks from whichever end is nearer. */
listNode *elementAt(elementList *elements, size_t index);
listNode *elementAtEnd(elementList *elements, listEnd end);
void removeElement(elementList *elements, listNode *node);

#endif
