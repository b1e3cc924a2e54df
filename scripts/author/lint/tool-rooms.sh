#!/bin/sh
# Fails if scripts/ has a folder that is not a room, or if a room names a file in a later one.
# Pages may link anywhere, and eslint is configured for the tests too.
set -u
rooms='common reader exercises teacher author tests'
status=0
for folder in scripts/*/; do
    case " $rooms " in *" $(basename "$folder") "*) ;; *) echo "$folder is not a room" && status=1 ;; esac
done

# shellcheck disable=SC2086 # a list of names
set -- $rooms
while [ $# -gt 1 ]; do
    room=$1
    shift
    later="(scripts|\\.\\.)/($(echo "$@" | tr ' ' '|'))/"
    if sh scripts/common/sources.sh | grep "^scripts/$room/" | grep -Ev '\.md$|/eslint\.config' | xargs grep -n -E "$later"; then
        echo "scripts/$room reaches into a later room"
        status=1
    fi
done
exit $status
