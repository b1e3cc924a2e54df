/* Where the server listens, and what to type next. */
#ifndef BANNER_H
#define BANNER_H

void announceListeners(void);

#endif
