# shellcheck shell=sh disable=SC2154 # shared.sh and copy.sh set the variables
# Which files are the reader's, and whether they have changed.
recordFile=$copy/.book/checksums # the name of the last step passed, and the checksums at that time

onlySources() {
    grep -E '/Makefile$|\.([ch]|[ch]pp|cc|cs|ex|go|hs|java|[cm]?js|kt|lua|ml|nim|p[ly]|php|r[bs]|swift|ts|zig)$'
}

# The words of $SERVER that are paths, as seen from the top folder.
namedPaths() (
    cd "${CALLED_FROM:-.}" && eval "set -- $server" || exit
    for word; do
        case $word in /*) ;; *) word=$PWD/$word ;; esac
        [ ! -e "$word" ] || printf '%s\n' "$word"
    done
)

# The sources in the copy, and those beside a path that $SERVER names, or in src/ there.
readersSources() {
    {
        filesUnder "$copy"
        namedPaths | while read -r path; do
            [ -d "$path" ] || path=${path%/*}
            printf '%s\n' "$path"/*.* && filesUnder "$path/src"
        done
    } | onlySources
}

# A program that $SERVER names may be built from sources that are elsewhere.
watchedFiles() {
    readersSources
    namedPaths
}

# notIn FILE...: the lines of checksums that those files lack. A name or a date does not count.
notIn() {
    awk 'FILENAME != "-" { known[$1, $2]; next } !(($1, $2) in known)' "$@" -
}

recordSources() {
    { cat "$passedFile" && watchedFiles | checksums; } >"$recordFile"
}

# A copy from an earlier edition has no record, nor has one whose place was set by hand.
isUnchanged() {
    [ -f "$recordFile" ] && [ "$(awk 'NR == 1 && NF == 1' "$recordFile")" = "$passed" ] && ! isRevisiting &&
        [ -n "$(readersSources)" ] && [ -z "$(watchedFiles | checksums | notIn "$recordFile" "$givenFile")" ]
}

# A save that changes no byte counts too, by its date.
# shellcheck disable=SC2016 # the inner shell expands them
hasBeenSaved() {
    watchedFiles | checksums >"$scratch/now"
    ! cmp -s "$scratch/now" "$scratch/seen" || [ -n "$(watchedFiles | tr '\n' '\0' |
        xargs -0 sh -c 'find "$@" -prune -type f -newer "$0"' "$scratch/seen" 2>/dev/null)" ]
}

noteFiles() {
    watchedFiles | checksums >"$scratch/seen"
}

# Each round is a process of its own, since a failure ends it. Saves that were made before a step
# passed are forgotten: they were not meant for the next step.
watch() {
    trap 'echo; exit 0' INT
    findCurrent || { showCurrent; return; }
    [ -n "$(watchedFiles)" ] || die "There is no file to watch. Keep your code in $copy, or name it in SERVER=."
    action=next
    ! isUnchanged && [ -n "$(readersSources)" ] || action=start
    while [ "$current" -le "$stepCount" ]; do
        noteFiles
        sh "$tools/commands.sh" $action
        wasAt=$current && readProgress
        [ "$current" -le "$stepCount" ] || return 0
        [ "$action $wasAt" = "next $current" ] || noteFiles
        printf '\n%s\n' "Watching your files. Save one to judge step $current. Ctrl-C stops."
        until hasBeenSaved; do sleep 0.3 2>/dev/null || sleep 1; done
        printf '\n%s\n\n' "-------------------------------- $(date +%T) --------------------------------"
        action=next
    done
}
