#!/bin/sh
# Prints the viewer as one file, with its style, its scripts, the recordings and the stages' source
# inside. A page that is opened from disk may not fetch any of them.
set -eu
here=scripts/reader/viewer

# Usage: include KIND NAME FILE
include() {
    printf '<div data-%s="%s">' "$1" "$2"
    sed 's/&/\&amp;/g; s/</\&lt;/g' "$3"
    echo '</div>'
}

includeFiles() {
    sed -n 's/^# \([a-z-]*\): .*/\1/p' $here/recordings/notes.txt | while read -r name; do
        include recording "$name" "$here/recordings/$name.trace"
    done
    # A file that prints nothing has no function that a line could lead to.
    grep -lE '[tT]race\(|logClient\(|say\(' 0[3-6]-*/*.c 0[4-6]-*/ae/*.c 06-*/redis/*.c \
        06-*/redis/*/*.c | grep -v '[ ()]' | while read -r file; do
        include source "$file" "$file"
    done
}

while IFS= read -r line; do
    file=${line%\"*}
    file=$here/page/${file##*\"}
    case $line in
    '<link rel="stylesheet"'*) echo '<style>' && cat "$file" && echo '</style>' ;;
    '<script src='*) echo '<script>"use strict";' && cat "$file" && echo '</script>' ;;
    '<template id="bundle">') echo "$line" && includeFiles ;;
    *) printf '%s\n' "$line" ;;
    esac
done <$here/page/index.html
