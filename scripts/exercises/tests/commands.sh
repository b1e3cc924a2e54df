#!/bin/sh
# Tests the kit's commands as people type them, in a copy of the book whose only exercise is a toy.
# shellcheck disable=SC2317 # the tests are called by name
# shellcheck source=scripts/exercises/shared.sh
. scripts/exercises/shared.sh
makeScratch
unset MAKEFLAGS MFLAGS MAKELEVEL WORK ONLY FROM CSV PAGE TIME_LIMIT
toy=01-blocking/exercises/1-toy

makeToy() {
    mkdir -p $toy
    printf '# 1.1 A toy\n\nHunt it, 1 minute.\n\nMake it echo.\n' >$toy/task.md
    printf '## Hint 1\nThe first hint.\n## Hint 2\nThe second hint.\n' >$toy/hints.md
    echo 'It dropped the last byte.' >$toy/solution.md
    echo 'checks echo' >$toy/check.sh
    grep 'writeAll(fd, buffer, length)' 01-blocking/server.c |
        awk '{ print "@@ server.c\n-" $0; sub(/length\)/, "length - 1)"); print "+" $0 }' \
            >$toy/starter.edits
}

makeBook() {
    sh scripts/dist/sources.sh 2>/dev/null |
        grep -E '^(Makefile|scripts/|01-blocking/[^/]*$)' >"$scratch/files"
    mkdir "$scratch/book" "$scratch/tmp"
    tar -cf - -T "$scratch/files" | tar -xf - -C "$scratch/book"
    addTools "$PWD" "$scratch/book"
    cd "$scratch/book" || exit
    makeToy
    export TMPDIR="$scratch/tmp"
}

addTools() {
    mkdir "$2/build"
    cp "$1/build/exercise-checker" "$1/build/supervise" "$1/build/sanitizers" "$2/build"
}

# These run make, taking the tools as built, and keep what it printed for `printed`.
succeeds() {
    "${MAKE:-make}" -s -o build/exercise-checker -o build/supervise -o build/sanitizers \
        -o build/redis-tests "$@" >"$scratch/output" 2>&1
}

fails() {
    ! succeeds "$@"
}

printed() {
    grep -E -q -- "$1" "$scratch/output"
}

# submit FOLDER STATEMENTS: an answer whose whole main() is those statements.
submit() {
    rm -rf "$1" && mkdir -p "$1"
    printf '#include <%s.h>\n' signal stdio unistd >"$1/server.c"
    printf 'int main(void) { %s }\n' "$2" >>"$1/server.c"
    printf 'server: server.c\n' >"$1/Makefile"
}

# gets VERDICT [VARIABLE=VALUE]
gets() {
    verdict=$1
    shift
    fails grade 1.1 "$@" && printed "^Exercise 1.1: $verdict" && [ -z "$(ls "$TMPDIR")" ]
}

isGone() {
    [ -s "$1" ] && ! kill -0 "$(cat "$1")" 2>/dev/null
}

wrongNamesAreExplained() {
    fails exercise 1.10 && printed 'The exercises are 1.1$' &&
        fails hint && printed 'Name one' && fails grade 1.1 && printed 'make exercise 1.1'
}

copyHoldsTaskAndNoClue() {
    succeeds exercise 1.1 && printed 'Make it echo' && cmp $toy/task.md work/1.1/TASK.md &&
        grep -q 'length - 1' work/1.1/server.c && [ ! -e work/1.1/README.md ] &&
        [ ! -e work/1.1/exercises ] && [ -z "$(find work/1.1 -type f -newer work/1.1/Makefile)" ]
}

hintsComeOneAtATime() {
    succeeds hint 1.1 && printed 'first hint' && ! printed 'second hint' &&
        succeeds hint 1.1 && printed 'second hint' && succeeds hint 1.1 && printed 'Hint 2 of 2'
}

solutionIsReasoningAndDiff() {
    succeeds solution 1.1 && printed 'last byte' && printed '^-.*length - 1' && printed '^\+.*writeAll'
}

workIsNeverOverwritten() {
    cp 01-blocking/server.c work/1.1 && succeeds exercise 1.1 && printed 'left as it is' &&
        cmp 01-blocking/server.c work/1.1/server.c
}

twoGradersDoNotCollide() {
    sh "$kit/grade.sh" 1.1 work/1.1 >"$scratch/other" &
    succeeds exercises && printed '^1.1 .* started$' && succeeds grade 1.1 && wait $! &&
        succeeds exercises && printed '^1.1 +A toy +Hunt it +1 minute +passed$'
}

staleBinaryDoesNotPass() {
    submit work/1.1 'not C' && cp /bin/sh work/1.1/server && gets 'does not build' &&
        printed 'server.c:4' && succeeds exercises && ! printed passed
}

crashGetsVerdict() {
    submit work/1.1 'signal(SIGSEGV, SIG_DFL); raise(SIGSEGV);' && gets crashed
}

# The program echoes rightly all the same, so only a sanitizer can tell.
memoryErrorIsFoundUnasked() (
    grep -q -x address build/sanitizers || return 77
    unset SANITIZE
    rm -rf work/1.1 && mkdir work/1.1 && cp 01-blocking/Makefile 01-blocking/*.[ch] work/1.1
    { echo '#include <stdlib.h>' && cat 01-blocking/server.c; } |
        sed 's/char buffer.READ_SIZE.;/& char *volatile gone = malloc(1); free(gone); *buffer = *gone;/' \
            >work/1.1/server.c
    gets 'failed: the check echo' && printed 'heap-use-after-free' && succeeds grade 1.1 SANITIZE=0
)

floodGetsVerdict() {
    submit work/1.1 'static char junk[1 << 20]; while (write(1, junk, sizeof junk)) continue;' &&
        gets 'flooded its output'
}

hangIsStopped() {
    submit work/1.1 'for (;;) pause();' && gets 'ran out of time' TIME_LIMIT=1
}

daemonIsNotLeftBehind() {
    onLinux || return 77
    submit work/1.1 "int ends[2]; char byte;
        if (pipe(ends) || fork()) return close(ends[1]), read(ends[0], &byte, 1);
        setsid();
        FILE *file = fopen(\"$scratch/pid\", \"w\");
        fprintf(file, \"%d\", getpid()), fclose(file), close(ends[1]), sleep(60);" &&
        gets failed && isGone "$scratch/pid"
}

classGoesIntoCsv() {
    mkdir -p 'a class/Zoë "Z" Ng/1.1' 'a class/=1+1' 'a class/May 5' || return
    for file in 01-blocking/Makefile 01-blocking/*.[ch]; do
        awk '{ print $0 "\r" }' "$file" >"a class/Zoë \"Z\" Ng/1.1/${file##*/}"
    done
    submit 'a class/007/work/1.1' 'return 0;'
    LC_ALL=C succeeds grades 'FROM=a class' SANITIZE=0 && printed 'no sandbox' || return
    {
        printf '\357\273\277'
        printf '"%s","%s","%s","%s"\r\n' Student Exercise Verdict Detail \
            "'007" 'Exercise 1.1' failed 'the check echo' "'=1+1" 'Exercise 1.1' 'not handed in' '' \
            "'May 5" 'Exercise 1.1' 'not handed in' '' 'Zoë ""Z"" Ng' 'Exercise 1.1' passed ''
    } | diff - work/grades.csv
}

handoutWorksWithoutSolutions() (
    succeeds handout && tar -xzf ./*-handout.tar.gz -C "$scratch" && cd "$scratch"/*-handout &&
        addTools "$scratch/book" . && [ ! -e $toy/starter.edits ] && ! grep -r 'last byte' 0* &&
        succeeds exercise 1.1 && ! printed 'make solution' &&
        succeeds hint 1.1 && gets 'failed: the check echo' PATIENCE=1 &&
        fails solution 1.1 && printed 'without solutions'
)

chapterListsExercises() {
    printf '## Exercises\nold\n## Next\nkept\n' >01-blocking/README.md
    fails exercise-lists-check && printed stale && succeeds exercise-lists &&
        succeeds exercise-lists-check && ! grep -x old 01-blocking/README.md &&
        grep -q '1-toy/task.md' 01-blocking/README.md && grep -q -x kept 01-blocking/README.md
}

editsFollowTheStageOrFailLoudly() {
    rm -rf work && cp 01-blocking/server.c original &&
        { echo '/* moved down */' && cat original; } >01-blocking/server.c && succeeds solution 1.1 &&
        cat original original >01-blocking/server.c && fails exercise 1.1 && printed 'fits 2 places' &&
        sed '/writeAll(fd, buffer/d' original >01-blocking/server.c && fails exercise 1.1 &&
        printed 'starter.edits:1: this edit no longer applies' && [ ! -e work/1.1 ]
}

makeBook
for name in wrongNamesAreExplained copyHoldsTaskAndNoClue hintsComeOneAtATime \
    solutionIsReasoningAndDiff workIsNeverOverwritten twoGradersDoNotCollide staleBinaryDoesNotPass \
    crashGetsVerdict memoryErrorIsFoundUnasked floodGetsVerdict hangIsStopped \
    daemonIsNotLeftBehind classGoesIntoCsv \
    handoutWorksWithoutSolutions chapterListsExercises editsFollowTheStageOrFailLoudly; do
    $name
    case $? in
    0) echo "ok    $name" ;;
    77) echo "skip  $name cannot run on this system" ;;
    *) echo "FAIL  $name" && sed 's/^/      | /' "$scratch/output" ;;
    esac
done | awk -f scripts/common/totals.awk
