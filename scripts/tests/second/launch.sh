#!/bin/sh
# Like `go run`, it takes its time, and then stays as the server's parent. It passes on no signal.
sleep 0.1
"${PYTHON:-python3}" "${0%/*}/main.py" "$@"
exit $?
