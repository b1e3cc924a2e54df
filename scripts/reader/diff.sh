#!/bin/sh
# Usage: diff.sh OLD NEW. Shows how the code of two stages differs, the lesson first.
# Needs no git, so that it works in an unpacked tarball too.
set -eu
old=$1
new=$2

sources() {
    for pattern in server.c '*.[ch]' 'ae/*.[ch]' 'redis/*.[ch]' 'redis/*/*.[ch]' Makefile; do
        for stage in "$old" "$new"; do
            # shellcheck disable=SC2086 # the pattern is there to be expanded
            (cd "$stage" && ls -d $pattern 2>/dev/null) || true
        done | LC_ALL=C sort
    done | awk '!/[ ()]/ && !seen[$0]++' # as in the Makefiles, "server copy.c" is no source
}

orEmpty() {
    if [ -f "$1" ]; then echo "$1"; else echo /dev/null; fi
}

changes() {
    for file in $(sources); do
        # diff exits with 1 if the files differ, and is killed if the reader quits a pager early.
        diff -u -p -L "$old/$file" -L "$new/$file" \
            "$(orEmpty "$old/$file")" "$(orEmpty "$new/$file")" || true
    done
}

colour() {
    awk '/^(---|\+\+\+) / { print "\033[1m" $0 "\033[m"; next }
         /^@@/ { print "\033[36m" $0 "\033[m"; next }
         /^-/ { print "\033[31m" $0 "\033[m"; next }
         /^\+/ { print "\033[32m" $0 "\033[m"; next }
         { print }'
}

if [ -t 1 ] && [ -z "${NO_COLOR:-}" ]; then changes | colour; else changes; fi
