# shellcheck shell=sh disable=SC2154 # judge.sh sets the variables
# For build.sh: makes a program of a copy with files missing, misplaced or to spare.

# homeOf FILE NAME: the starter's file of that name. Of two, the one with more of the same lines.
homeOf() {
    (cd "$starter" && find . -iname "$2") | while read -r home; do
        echo "$(tr -d '\r' <"$1" | LC_ALL=C grep -c -F -x -f "$starter/$home") $home"
    done | sort -n | sed -n '$s/^[0-9]* //p'
}

# A file that was uploaded alone has lost its folder, and may have become "ae (1).c" or "ae-1.c".
putLooseFilesBack() {
    for file in "$copy"/*.[ch]; do
        [ -f "$file" ] || continue
        name=$(basename "$file" | LC_ALL=C sed -E 's/( ?\([0-9]+\)|-[0-9]+| copy( [0-9]+)?)(\.[ch])$/\3/')
        home=$(LC_ALL=C homeOf "$file" "$name")
        if [ -n "$home" ] && [ ! -e "$copy/$home" ]; then
            mkdir -p "$copy/${home%/*}" && mv "$file" "$copy/$home"
        fi
    done
}

haveStarter() {
    starter=$TMPDIR/starter
    (makeStarter "$starter") 2>/dev/null && sourcesIn "$starter" >"$TMPDIR/expected"
}

starterFiles() {
    (cd "$starter" && find . -name '*.[ch]')
}

isUntouched() {
    for file in $(starterFiles); do
        [ ! -f "$copy/$file" ] || tr -d '\r' <"$copy/$file" | cmp -s - "$starter/$file" || return
    done
}

# Beside an untouched starter, a file such as "server (1).c" can only be the answer.
preferStrayFiles() {
    strays=$(grep -v -F -x -f "$TMPDIR/expected" "$TMPDIR/handed-in")
    [ -n "$strays" ] && isUntouched || return
    (cd "$copy" && starterFiles | xargs rm -f && rm -rf build)
    printf '%s\n' "$strays" | listFiles "tried in place of the starter's"
}

supplyMissingFiles() {
    for file in $(starterFiles); do
        [ -e "$copy/$file" ] || { mkdir -p "$copy/${file%/*}" && cp "$starter/$file" "$copy/$file"; }
    done
}

# The symbols decide what is linked: the starter's files that were handed in, then such of the
# student's other files as those need, and last the starter's own.
# shellcheck disable=SC2086 # lists of names, which hold no spaces
compileWhatFits() {
    putLooseFilesBack
    sourcesIn "$copy" >"$TMPDIR/handed-in"
    supplyMissingFiles
    kept=$(grep -F -x -f "$TMPDIR/expected" "$TMPDIR/handed-in" | xargs)
    added=$(grep -v -F -x -f "$TMPDIR/expected" "$TMPDIR/handed-in" |
        LC_ALL=C grep -x '[A-Za-z0-9_][A-Za-z0-9_./+-]*' | xargs)
    missing=$(grep -v -F -x -f "$TMPDIR/handed-in" "$TMPDIR/expected" | xargs)
    writeMakefile "$kept $added $missing"
    compile -k
    chosen=$(cd "$copy" && find build -name '*.o' -exec nm -A -P -g {} + 2>/dev/null |
        kept=$kept optional="$added $missing" awk -f "$top/$kit/needed.awk")
    broken=$(for file in $added; do [ -f "$copy/build/${file%.c}.o" ] || printf '%s ' "$file"; done)
    printf '%s\n' $chosen >"$TMPDIR/linked"
    rm -f "$server"
    writeMakefile "$chosen"
    # If that fails too, the likeliest reason is a file of the student's that did not compile.
    compile || { [ -n "$broken" ] && writeMakefile "$chosen $broken" && compile; }
}
