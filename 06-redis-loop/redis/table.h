/* Every command: its name, its function, and what the checks need to know of it. */
#ifndef REDIS_TABLE_H
#define REDIS_TABLE_H

#include "commands/commands.h"

extern command commandTable[]; /* ends with a row of zeroes */

/* Both return NULL if there is none. Only lookupCommand goes on to the subcommand. */
command *findCommand(slice name);
command *lookupCommand(int argc, const slice *argv);
/* The part after the bar, or NULL if the row is not a subcommand. */
const char *subcommandName(const command *cmd);
bool arityFits(const command *cmd, int argc);

/* Commands that use the table itself, and so are not in commands/. */
commandProc multiCommand, execCommand, discardCommand, infoCommand;

#endif
