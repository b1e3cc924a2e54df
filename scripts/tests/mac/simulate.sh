#!/bin/sh
# Usage: simulate.sh COMMAND... Runs the command on Linux with glibc, in the ways that a Mac differs
# and that matter here. docs/maintaining.md says which those are, and which are not simulated.
set -eu
here=$(dirname "$0")
tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT
trap 'exit 1' HUP INT TERM

cc -O2 -shared -fPIC -o "$tools/system.so" "$here/system.c" -ldl
# Static, so that it is not preloaded into, and can read /proc.
cc -O2 -static -o "$tools/ps" "$here/ps.c" "$here/../../common/stats.c" "$here/../../common/text.c"
ln "$tools/ps" "$tools/pgrep"
# shellcheck disable=SC3045 # dash and bash both have it
ulimit -Sn 256
PATH=$tools:$PATH LD_PRELOAD=$tools/system.so ASAN_OPTIONS=verify_asan_link_order=0 \
    CPPFLAGS="${CPPFLAGS:-} -DF_FULLFSYNC=51" "$@"
