# shellcheck shell=sh
# For testing the kit's commands as people type them: a copy of the book whose exercises are toys.
. scripts/exercises/shared.sh
makeScratch
unset MAKEFLAGS MFLAGS MAKELEVEL WORK ONLY FROM CSV PAGE TIME_LIMIT JOBS SCORE NAMES MAX_MB
toy=01-blocking/exercises/1-toy
tools='flags limits exercise-checker supervise sanitizers'
toolsAsBuilt=$(for tool in $tools; do printf ' -o build/%s' "$tool"; done)

# In 1.1 the echo loses a byte.
makeToy() {
    mkdir -p $toy
    printf '# 1.1 A toy\n\nHunt it, 1 minute.\n\nMake it echo.\n' >$toy/task.md
    printf '## Hint 1\nThe first hint.\n## Hint 2\nThe second hint.\n' >$toy/hints.md
    echo 'It dropped the last byte.' >$toy/solution.md
    printf '# The starter fails: echo\n# Direction for echo: Count the bytes.\nchecks echo\n' >$toy/check.sh
    grep 'writeAll(fd, buffer, length)' 01-blocking/server.c |
        awk '{ print "@@ server.c\n-" $0; sub(/length\)/, "length - 1)"); print "+" $0 }' \
            >$toy/starter.edits
}

# In 1.2 the checks are words, and each passes if the program holds it. So a class is graded quickly.
makeWordToy() {
    set -- 01-blocking/exercises/2-words
    mkdir -p "$1" && cp $toy/hints.md $toy/solution.md "$1"
    printf '# 1.2 Words\n\nExtend it, 1 minute.\n\nWrite them.\n' >"$1/task.md"
    printf '@@ options.h\n+    bool words;\n+    bool moreWords;\n } serverOptions;\n' >"$1/starter.edits"
    cat >"$1/check.sh" <<'END'
# For marks.
# The starter fails: alpha beta gamma
has() { (cd "$copy" && xargs cat <"$TMPDIR/linked") | grep -q "$1" && echo "ok    $1" || ! echo "FAIL  $1"; }
while grep -q held "$copy/server.c" && [ -f "$top/hold" ]; do echo >"$top/holding" && sleep 1; done
for word in alpha beta gamma promise; do run has $word; done
END
}

makeBook() {
    sh scripts/common/sources.sh 2>/dev/null |
        grep -E '^(Makefile|.gitignore|scripts/|01-blocking/[^/]*$)' | sh scripts/common/copy.sh "$scratch/book"
    mkdir "$scratch/tmp"
    addTools "$PWD" "$scratch/book"
    cd "$scratch/book" || exit
    makeToy
    makeWordToy
    export TMPDIR="$scratch/tmp"
}

addTools() {
    mkdir "$2/build"
    for tool in $tools; do cp "$1/build/$tool" "$2/build"; done
}

# These run make, taking the tools as built, and keep what it printed for `printed`.
succeeds() {
    # shellcheck disable=SC2086 # a list of options
    "${MAKE:-make}" -s $toolsAsBuilt "$@" >"$scratch/output" 2>&1
}

fails() {
    ! succeeds "$@"
}

printed() {
    grep -E -q -- "$1" "$scratch/output"
}

# answer FOLDER [WORDS]: the stage's code, which is right for 1.1, and those words for 1.2.
answer() {
    rm -rf "$1" && mkdir -p "$1" && cp 01-blocking/Makefile 01-blocking/*.[ch] "$1" &&
        echo "/* ${2-alpha beta gamma promise} */" >>"$1/server.c"
}

# submit FOLDER STATEMENTS: an answer whose whole main() is those statements.
submit() {
    rm -rf "$1" && mkdir -p "$1"
    printf '#include <%s.h>\n' signal stdio unistd >"$1/server.c"
    printf 'int main(void) { %s }\n' "$2" >>"$1/server.c"
    printf 'server: server.c\n' >"$1/Makefile"
}

# runTests NAME...: each is a function, which returns 77 if it cannot run here.
runTests() {
    makeBook
    for test; do
        $test
        case $? in
        0) echo "ok    $test" ;;
        77) echo "skip  $test cannot run on this system" ;;
        *) echo "FAIL  $test" && sed 's/^/      | /' "$scratch/output" ;;
        esac
    done | awk -f scripts/common/totals.awk
}
