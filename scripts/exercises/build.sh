# shellcheck shell=sh disable=SC2154 # judge.sh sets the variables
# Builds $submission in $copy. Only its sources are taken, and the stage's own Makefile builds them,
# so that nothing else which was handed in can decide a verdict.

copySubmission() {
    mkdir "$copy" && (cd -- "$submission" && cp -R . "$copy") && chmod -R u+w "$copy" || exit 3
    (cd "$copy" && rm -rf build ./.[!.]* && find . ! -type d ! -name '*.[ch]' ! -name '*.inc' \
        ! -name '*.def' -exec rm -f {} +)
    writeMakefile ''
}

# What a source may need from the student's Makefile: a macro in capitals that is set to nothing or
# to a number, a folder of headers inside the copy, and the libraries that are part of libc.
ownFlags() {
    cat -- "$submission"/[Mm]akefile 2>/dev/null | LC_ALL=C sed 's/#.*//' | LC_ALL=C tr -s ' \t\r' '[\n*]' |
        LC_ALL=C sed -n -E -e 's/^-D[A-Z_][A-Z0-9_]*(=[0-9]+L?)?$/FLAGS += &/p' \
            -e 's/^-I(\.|(\.\/)?[A-Za-z0-9_][A-Za-z0-9_\/-]*)$/FLAGS += &/p' \
            -e 's/^-l(m|rt|atomic)$/override LDLIBS += &/p'
}

# writeMakefile SOURCES: any that are named, and the backend, replace those that the stage's finds.
writeMakefile() {
    sources=$1 awk '/^OBJECTS = / && ENVIRON["sources"] != "" {
            print "SOURCES := " ENVIRON["sources"] " $(filter ae/backend_%,$(SOURCES))"
        } { print }' "$stage/Makefile" >"$copy/Makefile"
    { echo 'FLAGS += -iquote .' && ownFlags; } >>"$copy/Makefile"
}

# Unoptimised, and with just enough debugging data for a sanitizer to name lines: the build is much
# of a grading's cost. An empty SETTINGS keeps the objects when the list of sources changes.
compile() {
    (cd "$copy" && export LC_ALL=C && exec "${MAKE:-make}" -s CFLAGS="${CFLAGS:-} -O0 -g1" SETTINGS= "$@") \
        >"$TMPDIR/build.log" 2>&1
}

# sourcesIn FOLDER: the .c files that may be the server's, but the backends: the Makefile picks one.
sourcesIn() {
    (cd "$1" && find . -name '*.c' | cut -c 3-) |
        LC_ALL=C grep -v -E '^(ae/backend_|(demo|tests|exercises)/)' | LC_ALL=C sort
}

# listFiles WHAT: a line on the files that it reads, if there are any.
listFiles() {
    awk -v what="$1" 'NR <= 4 { list = list (NR > 1 ? ", " : "") $0 }
        END { if (NR) print "files " what ": " list (NR > 4 ? " and " NR - 4 " more" : "") }'
}

showBuild() {
    {
        head -n 40 "$TMPDIR/build.log"
        head -n 40 "$TMPDIR/build.log" | firstError | grep -q . || firstError <"$TMPDIR/build.log"
    } | cut -c 1-200
    [ -f "$server" ] || exit 3
}

leftOut() {
    grep -v -F -x -f "$TMPDIR/linked" "$TMPDIR/handed-in"
}

firstBuild() {
    copySubmission
    sourcesIn "$copy" >"$TMPDIR/handed-in"
    : >"$TMPDIR/linked"
    borrowObjects
    if compile; then
        (cd "$copy/build" && find . -name '*.o' ! -path './ae/backend_*') |
            sed 's/^..//; s/o$/c/' >"$TMPDIR/linked"
        [ -z "$(leftOut)" ] || { haveStarter && preferStrayFiles && compileWhatFits; }
    elif haveStarter; then
        preferStrayFiles
        compileWhatFits
    fi
    showBuild
    leftOut | listFiles 'left out'
    grep -v -F -x -f "$TMPDIR/handed-in" "$TMPDIR/linked" | listFiles 'taken from the starter'
}

# build [VARIABLE=VALUE...]: the same sources again, from nothing.
build() {
    rm -rf "$copy/build" "$server"
    borrowObjects "$@"
    compile "$@"
    showBuild
}
