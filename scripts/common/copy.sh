#!/bin/sh
# Usage: copy.sh FOLDER. Copies there the files whose paths it reads, one a line.
# Not every tar can read a list of names, so they go on its command line.
set -eu
mkdir -p "$1"
# shellcheck disable=SC2016 # the inner shell expands these
tr '\n' '\0' | xargs -0 sh -c 'tar -cf - "$@" | tar -xf - -C "$0"' "$1"
