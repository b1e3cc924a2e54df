#!/bin/sh
# Tests the commands that a student types.
# shellcheck disable=SC2317 # the tests are called by name
. scripts/tests/exercises/toy.sh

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
    fails exercise 1.10 && printed 'The exercises are 1.1 1.2$' &&
        fails hint && printed 'Name one' && fails grade 1.1 && printed 'make exercise 1.1'
}

copyHoldsTaskAndNoClue() {
    succeeds exercise 1.1 && printed 'Make it echo' && grep -q 'Make it echo' work/1.1/TASK.md &&
        grep -q 'make grade.*make hint' work/1.1/TASK.md &&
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
        succeeds exercises && printed '^1.1 +A toy +Hunt it +1 minute +practice +passed$' &&
        printed '^1.2 .* for marks *$'
}

commandsWorkInsideCopy() {
    succeeds exercise 1.2 && succeeds -C work/1.2 hint && printed 'Hint 1 of 2' && printed 'next: make hint$' &&
        succeeds -C work/1.2 && [ -x work/1.2/server ] && mv work/1.2 "$scratch/moved away" &&
        fails -C "$scratch/moved away" grade && printed 'BOOK=folder' &&
        fails -C "$scratch/moved away" grade "BOOK=$PWD" && printed '^Exercise 1.2: failed' &&
        succeeds -C work/1.1 grade && printed '^Exercise 1.1: passed'
}

huntGivesDirectionAndNoCause() {
    submit work/1.1 'raise(SIGPIPE);' && gets crashed && printed 'Broken pipe' &&
        printed 'Direction: +Count the bytes' && ! printed 'Likely cause|SIG_IGN'
}

makefileCannotHelp() {
    succeeds stage 1 && submit work/1.1 'return 0;' && cp 01-blocking/server work/1.1/good &&
        printf 'server:\n\tcp %s/01-blocking/server .\n\ttouch %s/ran\n' "$PWD" "$PWD" >work/1.1/Makefile &&
        cp work/1.1/Makefile work/1.1/GNUmakefile && gets failed && [ ! -e ran ]
}

# All that a right answer may have needed of its Makefile.
ownLayoutStillBuilds() {
    answer work/1.1 && mkdir work/1.1/lib && mv work/1.1/net.[ch] work/1.1/lib &&
        echo 'FLAGS += -Ilib -I. -DSIZE=3 # not -DBROKEN' >>work/1.1/Makefile &&
        printf '#ifndef BROKEN\nchar sized[SIZE];\n#else\n#error\n#endif\n' >>work/1.1/server.c &&
        succeeds grade 1.1 && ! printed 'taken from the starter'
}

otherExerciseDoesNotPass() {
    rm -rf work/1.1 work/1.2 && succeeds exercise 1.2 && mv work/1.2 work/1.1 &&
        gets 'wrong exercise: its TASK.md is that of exercise 1.2' && cp $toy/task.md work/1.1/TASK.md &&
        gets 'wrong exercise: its code is that of exercise 1.2' && answer work/1.1 &&
        mkdir 02-threaded && cp "$top"/02-threaded/*.[ch] 02-threaded && cp 02-threaded/* work/1.1 &&
        gets 'wrong exercise: its code is that of stage 02'
}

staleBinaryDoesNotPass() {
    submit work/1.1 'not C' && cp /bin/sh work/1.1/server && gets 'does not build: server.c:4.*error' &&
        printed 'server.c:4' && succeeds exercises && ! printed passed
}

# The word "error" comes first in a function's name, in warnings, and in the lines that they quote.
buildVerdictNamesFirstError() {
    submit work/1.1 '' && echo 'void error(void) {' >>work/1.1/server.c &&
        awk 'BEGIN { while (++n <= 20) print "int error" n "; /* error: undefined reference */" }' \
            >>work/1.1/server.c && echo 'missing = 1; }' >>work/1.1/server.c &&
        gets 'does not build: server.c:26:.*missing' CFLAGS= || return
    submit work/1.1 'int error; void missing(void); missing();' &&
        gets 'does not build: .*[Uu]ndefined' CFLAGS=
}

crashGetsVerdict() {
    submit work/1.1 'signal(SIGSEGV, SIG_DFL); raise(SIGSEGV);' && gets crashed
}

# The program echoes rightly all the same, so only a sanitizer can tell.
memoryErrorIsFoundUnasked() (
    grep -q -x address build/sanitizers || return 77
    unset SANITIZE
    answer work/1.1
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

# `make test-class` has the many other forms that work arrives in.
classGoesIntoCsv() {
    fails grades FROM=. GRADES_PYTHON=no-python && printed '^Grading a class needs Python 3.9' || return
    succeeds grades-python || return 77
    mkdir -p 'a class/Zoë "Z" Ng/1.1' 'a class/=1+1' || return
    for file in 01-blocking/Makefile 01-blocking/*.[ch]; do
        awk '{ print $0 "\r" }' "$file" >"a class/Zoë \"Z\" Ng/1.1/${file##*/}"
    done
    submit 'a class/007/work/1.1' 'return 0;'
    answer ex1.1 && tar -czf 'a class/May 5.tar.gz' ex1.1
    LC_ALL=C succeeds grades 'FROM=a class' SANITIZE=0 && printed 'no sandbox' || return
    {
        printf '\357\273\277'
        printf '"%s","%s","%s","%s",%s\r\n' Student Exercise Verdict Detail '"Score"' \
            "'007" 'Exercise 1.1' failed 'the check echo' 0 \
            "'=1+1" 'Exercise 1.1' 'not handed in' 'there is no file from this student' 0 \
            "'May 5" 'Exercise 1.1' passed '' 100 'Zoë ""Z"" Ng' 'Exercise 1.1' passed '' 100
    } | diff - work/grades.csv
}

handoutWorksWithoutSolutions() (
    echo '# For marks.' >>$toy/check.sh
    mkdir -p docs && cp "$top/docs/teaching.md" docs && grep -q 'In fact' docs/teaching.md || return
    succeeds handout && tar -xzf ./*-handout.tar.gz -C "$scratch" && cd "$scratch"/*-handout &&
        addTools "$scratch/book" . && [ ! -e $toy/starter.edits ] && ! grep -r 'last byte' 0* &&
        grep -q '^## A hand-out' docs/teaching.md && ! grep 'In fact' docs/teaching.md &&
        succeeds exercise 1.1 && ! printed 'make solution' &&
        succeeds hint 1.1 && printed 'Hint 1 of 1' && ! grep -q 'second hint' $toy/hints.md &&
        grep -q 'second hint' 01-blocking/exercises/2-words/hints.md &&
        gets 'failed: the check echo' PATIENCE=1 &&
        fails solution 1.1 && printed 'without solutions'
)

repositoryKeepsWork() (
    command -v git >/dev/null || return 77
    cd "$scratch"/*-handout && succeeds -C work/1.1 && git init -q . 2>/dev/null && git add . &&
        git ls-files work >"$scratch/output" && printed '^work/1.1/server.c$' &&
        printed '^work/1.1/TASK.md$' && ! printed 'progress|build/|/server$'
)

editsFollowTheStageOrFailLoudly() {
    rm -rf work && cp 01-blocking/server.c original &&
        { echo '/* moved down */' && cat original; } >01-blocking/server.c && succeeds solution 1.1 &&
        cat original original >01-blocking/server.c && fails exercise 1.1 && printed 'fits 2 places' &&
        sed '/writeAll(fd, buffer/d' original >01-blocking/server.c && fails exercise 1.1 &&
        printed 'starter.edits:1: this edit no longer applies' && [ ! -e work/1.1 ]
}

runTests wrongNamesAreExplained copyHoldsTaskAndNoClue hintsComeOneAtATime \
    solutionIsReasoningAndDiff workIsNeverOverwritten twoGradersDoNotCollide commandsWorkInsideCopy \
    huntGivesDirectionAndNoCause makefileCannotHelp ownLayoutStillBuilds otherExerciseDoesNotPass \
    staleBinaryDoesNotPass buildVerdictNamesFirstError crashGetsVerdict memoryErrorIsFoundUnasked \
    floodGetsVerdict hangIsStopped daemonIsNotLeftBehind classGoesIntoCsv handoutWorksWithoutSolutions \
    repositoryKeepsWork editsFollowTheStageOrFailLoudly
