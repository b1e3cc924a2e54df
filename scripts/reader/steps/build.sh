# shellcheck shell=sh disable=SC2154 # judge.sh sets the variables
# Builds $folder twice, in hidden folders beside it: with the address sanitizer, and plain. A file
# is copied there when its checksum changes, so make sees what has changed whatever its date.
plain=$(dirname "$folder")/.$(basename "$folder")-plain
sanitized=${plain%plain}sanitized
sanitizingCc="${CC:-cc} -g -fsanitize=address"

checksumsIn() (
    cd "$1" && filesUnder . | checksums | LC_ALL=C sort
)

mirrorTo() {
    mkdir -p "$1" && checksumsIn "$1" >"$scratch/mirrored" || exit 2
    LC_ALL=C comm -13 "$scratch/saved" "$scratch/mirrored" | while read -r _ _ file; do
        rm -f "$1/$file" "$1/server"
    done
    LC_ALL=C comm -23 "$scratch/saved" "$scratch/mirrored" | while read -r _ _ file; do
        [ -d "$1/${file%/*}" ] || mkdir -p "$1/${file%/*}"
        cp "$folder/$file" "$1/$file" && echo "${file##*/}"
    done >"$scratch/copied"
    [ ! -s "$scratch/copied" ] || forgetObjects "$1"
}

# Those that were made from the copied files. Apple's make misses a change within the same second.
forgetObjects() (
    cd "$1" && rm -f server || exit
    find build -name '*.d' -exec grep -lF -f "$scratch/copied" {} + | sed 's/d$/o/' | xargs rm -f
) 2>/dev/null

# makeIn MIRROR [SETTING]. A build that was killed may have left half an object.
makeIn() {
    [ ! -e "$1/.building" ] || rm -rf "$1/build" "$1/server"
    touch "$1/.building"
    "${MAKE:-make}" -s -j4 -C "$@" server
    set -- "$1" $?
    rm "$1/.building" && return "$2"
}

# The reader's experiments use ./server, which a sanitizer would make slow and large.
buildPlain() {
    makeIn "$plain" ${STEP_CFLAGS:+"CFLAGS=$STEP_CFLAGS"} >"$scratch/build" 2>&1 &&
        { cmp -s "$plain/server" "$folder/server" ||
            { rm -f "$folder/server" && cp "$plain/server" "$folder/server"; }; }
}

buildSanitized() (
    export CC="$sanitizingCc" CFLAGS="${CFLAGS:-} -O0"
    mirrorTo "$sanitized" && makeIn "$sanitized" >/dev/null 2>&1
)

# Sets $judged, the build to check.
chooseBuild() {
    judged=$plain
    checksumsIn "$folder" >"$scratch/saved"
    [ -z "${SANITIZE:-}" ] && grep -qsx address build/sanitizers || return 0
    judged=$sanitized
    # Memory that is still held at exit harms nobody.
    export ASAN_OPTIONS=verify_asan_link_order=0:detect_leaks=0
}

# The plain build may still be under way, until awaitPlain.
build() {
    [ "$judged" = "$plain" ] || buildSanitized || judged=$plain
    mirrorTo "$plain"
    buildPlain &
    builder=$!
    [ "$judged" = "$sanitized" ] || awaitPlain
}

awaitPlain() {
    [ -n "${builder:-}" ] || return 0
    wait "$builder" || { explainBuildFailure && exit 1; }
    builder=''
    # A step often writes a function that the next one calls. Other warnings are worth a look.
    if grep 'warning' "$scratch/build" | grep -qv 'Wunused\|generated'; then cat "$scratch/build"; fi
}

showBuildErrors() {
    sed '/^make.*\*\*\*.*Error/d; /^make.*\*\*\*.*Waiting/d; s/^/      /' "$1" | head -n 30
}

nameMissingFiles() {
    writeCode "$number" "$scratch/book"
    missing=$(for file in $(sourcesIn "$scratch/book"); do
        [ -s "$folder/$file" ] || printf ' %s' "$file"
    done)
    [ -z "$missing" ] || printf '      %s\n' "Missing or empty, though the book's code has them by now:$missing" \
        "To copy one back, \`make step $number\` writes that code to build/steps/$number."
}

# remindOfGifts CONDITION...: of the given files that were put beside the reader's own.
remindOfGifts() {
    (cd "$folder" && find . -name '*.new' "$@" 2>/dev/null) |
        sed 's|^\./\(.*\)\.new$|      Your \1 may need something from \1.new.|'
}

explainBuildFailure() {
    echo "FAIL  $folder does not build"
    showBuildErrors "$scratch/build"
    nameMissingFiles
    remindOfGifts -type f
    [ "$number" -gt 1 ] || echo "      In another language? Name your program: make next SERVER=./mine"
}

buildWithoutEpoll() {
    mkdir -p "$scratch/portable/include/sys" && copySources "$folder" "$scratch/portable"
    echo '#error "this system has no epoll"' >"$scratch/portable/include/sys/epoll.h"
    if "${MAKE:-make}" -s -j4 -C "$scratch/portable" server BACKEND=poll CFLAGS=-O0 CPPFLAGS=-Iinclude \
        >"$scratch/errors" 2>&1; then
        echo "ok    no-epoll             it builds with BACKEND=poll, where there is no epoll"
    else
        echo "FAIL  no-epoll             it builds with BACKEND=poll, where there is no epoll"
        showBuildErrors "$scratch/errors"
        echo "      Only ae/backend_epoll.c may know of epoll. The server calls the loop."
        return 1
    fi
}
