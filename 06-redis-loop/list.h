/* A doubly linked list whose nodes live inside their owners, so that joining a list cannot fail
 * and leaving one needs no search. The list itself is one more node, which closes the ring. */
#ifndef LIST_H
#define LIST_H

#include <stdbool.h>
#include <stddef.h>

typedef struct listNode {
    struct listNode *previous, *next; /* both NULL while the node is in no list */
    void *owner;
} listNode;

typedef listNode list;

#define EMPTY_LIST(name)                                                                           \
    { &(name), &(name), NULL }

static inline bool listIsLinked(const listNode *node) {
    return node->next != NULL;
}

/* Returns the first node's owner, or NULL if the list is empty. */
static inline void *listFirst(const list *l) {
    return l->next->owner;
}

static inline void listAppend(list *l, listNode *node, void *owner) {
    *node = (listNode){l->previous, l, owner};
    l->previous->next = node;
    l->previous = node;
}

static inline void listRemove(listNode *node) {
    if (!listIsLinked(node)) return;
    node->previous->next = node->next;
    node->next->previous = node->previous;
    node->previous = node->next = NULL;
}

/* Removes the first node and returns its owner, or NULL if the list is empty. */
static inline void *listPop(list *l) {
    listNode *node = l->next;
    if (node == l) return NULL;
    l->next = node->next;
    l->next->previous = l;
    node->previous = node->next = NULL;
    return node->owner;
}

#endif
