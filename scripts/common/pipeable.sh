#!/bin/sh
# Usage: pipeable.sh COMMAND... Runs the command to its end, and exits with its status, even if
# whoever reads its output stops early, as head does.
[ -p /dev/stdout ] || exec "$@"
exec 3>&1
status=$({ { "$@" 3>&- 4>&-; echo $? >&4; } | { cat >&3 2>/dev/null; cat >/dev/null; }; } 4>&1)
exit "${status:-1}"
