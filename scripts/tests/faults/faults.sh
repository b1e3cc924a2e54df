#!/bin/sh
# Usage: faults.sh [FAULT | CHECK]... Proves that every check can fail, that the chapters' traps
# are caught, and that the steps' promises are judged: each fault of the tables is planted in a copy
# of a stage, and must fail its check. A step's name stands for all its faults.
. scripts/reader/steps/shared.sh
here=scripts/tests/faults

# Each row is: NUMBER FAULT FILE CHECK WORDS... The fault of a step's promise is STEP:PROMISE.
rows() {
    awk '/^[a-z]/ { print ++number, $0 }' $here/*.txt
}

# A use of freed memory must behave as it does for a reader, so there is no sanitizer.
build() {
    "${MAKE:-make}" -s -C "$1" SANITIZE= CFLAGS='-O0 -w'
}

# The copy keeps the stage's objects, so only the changed file is compiled. Its object is removed,
# because Apple's make does not notice a change within the same second.
plant() {
    cp -Rp "build/faults/$stage" "$scratch/stage" &&
        awk -v only="$number" -v into="$scratch/stage" -f $here/plant.awk $here/*.txt &&
        (cd "$scratch/stage" && rm -f server "build/$(echo "${file#*/}" | sed 's/\.c$/.o/')") &&
        { isLoopTest || build "$scratch/stage"; }
}

isLoopTest() {
    case $check in */*) [ -f "$stage/tests/ae/${check%/*}.c" ] ;; *) false ;; esac
}

# `make next` is not strict, so a step's promise must be judged without that.
runCheck() {
    case $fault in *:*) manner=--demand ;; *) manner=--strict ;; esac
    if isLoopTest; then
        TEST_OBJECTS=$(find "build/step-tests/$stage" -name '*.o') ONE_BACKEND=1 \
            sh scripts/reader/loop-tests/run.sh "$stage" "$scratch/stage/ae" "$check"
    else
        build/checker $manner --patience "$1" --clients 2000 --only "$check" "${stage%%-*}" \
            "$scratch/stage/server"
    fi
}

failWith() {
    echo "FAIL  $1" && printf '%s\n' "$output" | sed 's/^/      /'
}

# Most faults show as a wait that runs out, so the wait is short. On a busy machine it may run out
# somewhere else, so a miss or a skip is tried again with more patience.
tryFault() {
    stage=${file%%/*}
    output=$(plant 2>&1) || { failWith "$fault cannot be planted in $file" && return; }
    for patience in 1 4 10; do
        output=$(runCheck $patience)
        case $?:$(printf %s "$output" | tr -s ' \n' '  ') in
        "1:FAIL $check "*"$words"*) echo "ok    $check catches $fault" && return ;;
        0:skip* | 0:*"Memory is weighed from"*)
            [ $patience = 10 ] && printf '%s\n' "$output" | sed '$d; s/^ok  /skip/' && return ;;
        esac
    done
    if [ "$words" = "after freeing it" ] && ! onLinux; then
        echo "skip  $check misses $fault: what freed memory holds is up to this system's allocator"
    else
        failWith "$check misses $fault, or does not say: $words"
    fi
}

findUnproven() {
    proven=$(rows | awk '{ print $4 }')
    build/checker --list | grep -v '^[^ ]* *on request' | while read -r check _; do
        echo "$proven" | grep -q -x "$check" || echo "FAIL  no fault shows that $check can fail"
    done
}

# The check of a promise may come with a later step, if nothing can see the promise before that.
findUnasked() {
    rows | while read -r _ fault _ check _; do
        case $fault in *:*) ;; *) continue ;; esac
        printf '%s\n' "$index" | awk -F '|' -v step="${fault%%:*}" -v check="$check" '
            $2 == step { begun = 1 }
            begun && (" " $7 " " $8 " ") ~ ("[ /]" check " ") { found = 1 }
            END { exit !found }' || echo "FAIL  $fault names no step, or no step from there on runs $check"
    done
}

if [ "${1-}" = --row ]; then
    makeScratch
    rows | sed -n "$2p" | { read -r number fault file check words && tryFault; }
    exit 0
fi

names=" $* "
chosen() {
    rows | awk -v names="$names" \
        '{ step = $2; sub(/:.*/, "", step) }
         names == "  " || index(names, " " $2 " ") || index(names, " " step " ") || index(names, " " $4 " ")'
}

[ -n "$(chosen)" ] || die "No fault or check in $here is named $*."
for stage in $(chosen | awk '{ sub(/\/.*/, "", $3); print $3 }' | sort -u); do
    sh scripts/tests/copy-stage.sh "$stage" "build/faults/$stage" || exit
    build "build/faults/$stage" || exit
done
{
    findUnproven
    findUnasked
    chosen | awk '{ print $1 }' | xargs -n 1 -P 8 sh "$0" --row
} | awk -f scripts/common/totals.awk
