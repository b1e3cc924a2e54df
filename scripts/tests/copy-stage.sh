#!/bin/sh
# Usage: copy-stage.sh STAGE FOLDER. Copies a stage's sources, to be built there with other flags.
# Their dates are kept, so a second run rebuilds only what changed.
set -eu
mkdir -p "$2"
find "$2" -name '*.[ch]' -exec rm {} +
(cd "$1" && find . -name exercises -prune -o \( -name '*.[ch]' -o -name Makefile \) -print) |
    while read -r file; do
        mkdir -p "$2/${file%/*}"
        cp -p "$1/$file" "$2/$file"
    done
