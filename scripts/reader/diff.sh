#!/bin/sh
# Usage: diff.sh OLD NEW, or diff.sh 6.3. Shows how the code of two folders differs, or what a part
# of chapter 6 changes, the lesson first. Needs no git, so that it works in an unpacked tarball too.
set -eu

sources() {
    for pattern in server.c '*.[ch]' 'ae/*.[ch]' 'redis/*.[ch]' 'redis/*/*.[ch]' Makefile; do
        for folder in "$1" "$2"; do
            # shellcheck disable=SC2086 # the pattern is there to be expanded
            (cd "$folder" && ls -d $pattern 2>/dev/null) || true
        done | LC_ALL=C sort
    done | awk '!/[ ()]/ && !seen[$0]++' # as in the Makefiles, "server copy.c" is no source
}

colour() {
    if [ ! -t 1 ] || [ -n "${NO_COLOR:-}" ]; then exec cat; fi
    awk '/^(---|\+\+\+) / { print "\033[1m" $0 "\033[m"; next }
         /^@@/ { print "\033[36m" $0 "\033[m"; next }
         /^-/ { print "\033[31m" $0 "\033[m"; next }
         /^\+/ { print "\033[32m" $0 "\033[m"; next }
         { print }'
}

# showChanges OLD NEW, for the files that its input names. diff exits with 1 if they differ.
showChanges() {
    while read -r file; do
        diff -u -p -N -L "$1/$file" -L "$2/$file" "$1/$file" "$2/$file" || true
    done | colour
}

# Each part's title, and the files of redis/ that its steps are the first to name.
listRedis() {
    printf '\nThe rest is in redis/. Each command shows one part, which adds the files below it.\n'
    for chapter in 06-redis-loop/part-*.md; do
        part=${chapter#*/part-}
        set -- "$@" "$chapter" "docs/diffs/06-part-${part%%-*}.md"
    done
    awk '/^# 6\./ { sub(/\. /, "  "); printf "\nmake diff %s", substr($0, 3); width = 80 }
         FILENAME ~ /^docs/ && match($0, /^(<sub>\[|<!-- given )redis\/[^] ]*/) {
             file = substr($0, 1, RLENGTH)
             sub(/^[^\/]*\//, "", file)
             if (listed[file]++) next
             if ((width += length(file) + 1) > 80) { printf "\n   "; width = length(file) + 4 }
             printf " %s", file
         }
         END { print "" }' "$@"
}

# No folder holds the code between two parts, so the build path writes it.
showPart() {
    . scripts/reader/steps/shared.sh
    part=$1
    case $part in 6.[1-6]) ;; *) die "There is no part '$part'. The parts are 6.1 to 6.6" ;; esac
    first=$(numberWhere 4 "${part%.1}")
    following=$(numberWhere 4 "6.$((${part#6.} + 1))")
    makeScratch
    writeCode $((first - 1)) "$scratch/before-$part"
    writeCode $((${following:-stepCount + 1} - 1)) "$scratch/after-$part"
    cd "$scratch"
    sources "before-$part" "after-$part" | showChanges "before-$part" "after-$part"
}

if [ $# -eq 1 ]; then
    showPart "$1"
elif [ "$2" = 06-redis-loop ]; then
    sources "$@" | awk '!/^redis\//' | showChanges "$@"
    listRedis
else
    sources "$@" | showChanges "$@"
fi
