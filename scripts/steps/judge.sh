#!/bin/sh
# Usage: judge.sh NUMBER FOLDER [CHECK]
# Builds FOLDER and holds it to a step, or to one check. With $SERVER, it judges that command.
# shellcheck disable=SC2086,SC2119 # lists of checks and flags are split on purpose
# shellcheck source=scripts/steps/shared.sh
. scripts/steps/shared.sh
findStep "$1"
folder=$2 server=${SERVER:-} top=$PWD
[ $# -lt 3 ] || ownChecks=$3 earlierChecks='' ends=''
makeScratch

# These wait or make a crowd, so they are run again only at the end of a page.
slowChecks=" $(sed 's/#.*//' $tools/slow.txt | tr '\n' ' ')"

remindOfGifts() {
    [ -n "$server" ] || for file in $(sourcesIn "$folder"); do
        [ ! -f "$folder/$file.new" ] || echo "      Your $file may need something from $file.new."
    done
}

explainBuildFailure() {
    echo "FAIL  $folder does not build"
    sed '/^make.*\*\*\*.*\(Error\|Waiting\)/d; s/^/      /' "$scratch/build" | head -n 30
    writeCode "$number" "$scratch/book"
    missing=$(for file in $(sourcesIn "$scratch/book"); do
        [ -s "$folder/$file" ] || printf ' %s' "$file"
    done)
    [ -z "$missing" ] || echo "      Missing or empty, though the book's code has them by now:$missing"
    remindOfGifts
    [ "$number" -gt 1 ] || echo "      In another language? Name your program: make next SERVER=./mine"
}

build() {
    if ! "${MAKE:-make}" -s -j4 -C "$folder" server ${STEP_CFLAGS:+"CFLAGS=$STEP_CFLAGS"} \
        >"$scratch/build" 2>&1; then
        explainBuildFailure
        return 1
    fi
    # A step often writes a function that the next one calls. Other warnings are worth a look.
    if grep 'warning' "$scratch/build" | grep -qv 'Wunused\|generated'; then cat "$scratch/build"; fi
}

chooseChecks() {
    echo $ownChecks
    for check in $earlierChecks; do
        case $ends$slowChecks in " "*" $check "*) ;; *) echo "$check" ;; esac
    done
    [ -z "$ends" ] || build/step-checker --list "$(if [ "$ends" = page ]; then echo $((chapter - 1)); else
        echo "$chapter"; fi)" | awk '$3 == "on" { print $1 }'
}

# Sorts the checks into the checker's, with commas between, and the loop's tests.
sortChecks() {
    outside='' inside=''
    for check in $(chooseChecks); do
        case $server:$check in
        ?*:*/*) ;;
        :copy/*) outside="$outside,${check#copy/}" ;;
        :*/*) inside="$inside $check" ;;
        *) case $outside, in *",$check,"*) ;; *) outside="$outside,$check" ;; esac ;;
        esac
    done
}

# The loop's tests of this chapter: all of them at the end of a page, on each backend.
runLoopTests() {
    [ -n "$inside" ] || return 0
    if [ ! -f "$folder/ae/ae.c" ]; then
        echo "FAIL  there is no $folder/ae/ae.c, and this step tests the loop through ae.h"
        echo "      A design with no ae/ can be judged from outside: make next SERVER=$folder/server"
        return 1
    fi
    [ -z "$ends" ] || inside=''
    "${MAKE:-make}" -s -j4 "step-tests-$stage" || return
    TEST_OBJECTS=$(find "build/step-tests/$stage" -name '*.o' | sort) ONE_BACKEND=1 \
        sh scripts/loop-tests/run.sh "$stage" "$folder/ae" $inside
}

# shellcheck disable=SC2120 # it sets its own arguments
runChecker() (
    [ -n "$outside" ] || exit 0
    [ -z "$server" ] || cd "${CALLED_FROM:-.}" || exit
    eval "set -- ${server:-\"\$folder/server\"}"
    "$top/build/step-checker" --fail-fast --demand --only "${outside#,}" ${CHECK_FLAGS:-} \
        ${usesSelect:+--select} "$chapter" "$@"
)

# This step's own checks are shown one by one, the others as a count, and the first failure whole.
summarise() {
    own=" $(echo $ownChecks | sed 's|copy/||g') " awk '
        /^(ok|skip|FAIL) / {
            if (failed) exit
            isShown = index(ENVIRON["own"], " " $2 " ") || $1 == "FAIL"
            if (!isShown) others[$1]++
            if ($1 == "FAIL") failed = $2
        }
        isShown && !/^[0-9]+ passed, |^Stopped here/ { print }
        END {
            if (!failed && others["ok"]) print "ok    and " others["ok"] " more checks" \
                (others["skip"] ? "; " others["skip"] " had to be skipped here" : "")
        }' "$scratch/report"
}

explainFailure() {
    failed=$(awk '$1 == "FAIL" { print $2; exit }' "$scratch/report")
    case " $ownChecks " in *[\ /]"$failed "*) return ;; esac
    printf '%s\n' "$index" | failed=$failed awk -F '|' -v number="$number" '
        $1 < number && (" " $7 " ") ~ ("[ /]" ENVIRON["failed"] " ") { since = $1 ", " $9 }
        END { if (since) print "      This check belongs to an earlier step: " since "." }'
}

[ -n "$server" ] || build || exit 1
usesSelect=$([ "${BACKEND:-}" != select ] || [ "$chapter" -lt 4 ] || echo yes)
sortChecks
[ -n "$ownChecks$server" ] || echo "ok    it builds; this step has nothing new to check"
{ runLoopTests && runChecker; } >"$scratch/report" 2>&1
status=$?
if grep -q '^FAIL ' "$scratch/report" || [ "$status" -eq 0 ]; then summarise; else cat "$scratch/report"; fi
[ "$status" -eq 0 ] || { explainFailure; remindOfGifts; }
exit "$status"
