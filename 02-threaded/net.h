/* The chores that go with listening and accepting. */
#ifndef NET_H
#define NET_H

#include "address.h"

/* These two explain or act on the error in errno. */
_Noreturn void dieCannotListen(const socketAddress *address);
void recoverFromFailedAccept(void);

void announceEcho(int listener);
void tuneSocket(int fd);

#endif
