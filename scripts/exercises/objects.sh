# shellcheck shell=sh disable=SC2154,SC2030,SC2031 # judge.sh sets the variables, and $copy stays its
# For build.sh. Most files of an answer are still the starter's, and compiling is half of a grading.
# So where many copies are graded, $OBJECT_CACHE names a folder in which the starter is built once.

fingerprints() {
    (cd "$1" && find . -name '*.[ch]' -exec cksum {} +)
}

# buildStarter FOLDER [VARIABLE=VALUE...]. Two graders may both build it: the first to finish counts.
buildStarter() (
    place=$1 makefile=$copy/Makefile copy=$1.$$
    shift
    makeStarter "$copy" && cp "$makefile" "$copy/Makefile" && compile "$@" && rm "$copy/server" &&
        mkdir "$place" && mv "$copy" "$place/starter"
)

# borrowObjects [VARIABLE=VALUE...]: gives the copy those whose source and headers it has not changed.
# With a folder of its own for headers, even an unchanged file may include something else.
borrowObjects() {
    [ -n "${OBJECT_CACHE:-}" ] && ! grep -q '^FLAGS += -I' "$copy/Makefile" || return 0
    case $* in *LDLIBS=*) return 0 ;; esac # names a file of this grading alone
    settings=$(echo "$CC ${SANITIZE:-} ${BACKEND:-} $*" | cat - "$copy/Makefile" | cksum)
    built=$OBJECT_CACHE/$id-${settings%% *}
    [ -d "$built" ] || buildStarter "$built" "$@" 2>/dev/null
    cp -R "$built/starter/build" "$copy/build" 2>/dev/null || return 0
    touch -t 200001010000 "$copy/build/settings"
    fingerprints "$copy" >"$TMPDIR/fingerprints"
    fingerprints "$built/starter" | LC_ALL=C grep -v -F -x -f "$TMPDIR/fingerprints" |
        sed 's|.*/||' >"$TMPDIR/changed"
    (cd "$copy" && find build -name '*.d' -exec grep -l -w -F -f "$TMPDIR/changed" {} + |
        sed 'p; s/d$/o/' | xargs rm -f)
}
