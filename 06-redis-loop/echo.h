/* The smallest protocol there is. */
#ifndef ECHO_H
#define ECHO_H

#include "connection.h"

extern const protocol echoProtocol;

#endif
