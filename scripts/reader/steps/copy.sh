# shellcheck shell=sh disable=SC2154 # shared.sh sets the variables
# The reader's copy. Nothing here overwrites or removes a line of theirs that it has not kept.
copy=${WORK:-work}/mine
passedFile=$copy/.book/passed   # the name of the last step passed, which outlasts a renumbering
givenFile=$copy/.book/given     # the checksum of each file that came from the book
editionFile=$copy/.book/edition # which edition of the steps the code fits: see upgrade.sh
furthestFile=$copy/.book/furthest # what passed said before `make back`

# Sets $current, the step to do. It is one past the last when all are done.
readProgress() {
    [ -f "$passedFile" ] || die "There is no $copy yet. Begin with: make start"
    passed=$(tr -d ' \r\n' <"$passedFile")
    current=$(if [ -z "$passed" ]; then echo 0; else numberWhere 2 "$passed"; fi)
    [ -n "$current" ] ||
        die "$passedFile names no step: '$passed'. Put in it a name from the list of: make steps"
    current=$((current + 1))
}

markPassed() {
    printf '%s\n' "$index" | awk -F '|' -v number="$1" '$1 == number { print $2 }' >"$passedFile.new" &&
        mv "$passedFile.new" "$passedFile" || exit 2
}

# How many steps the reader has ever passed with this code.
furthestPassed() {
    furthest=$([ ! -f "$furthestFile" ] || numberWhere 2 "$(cat "$furthestFile")")
    echo $((${furthest:-0} < current ? current - 1 : furthest))
}

isRevisiting() {
    [ "$current" -le "$(furthestPassed)" ]
}

# tellOnce TOPIC LINE...
tellOnce() {
    ! grep -qsx "$1" "$copy/.book/told" || return 0
    echo "$1" >>"$copy/.book/told" && shift
    printf '%s\n' '' "$@" ''
}

markEdition() {
    echo 2 >"$editionFile" || exit 2
}

# Ctrl-C is no error, and to make the 31 in `make back 31` is one more target.
forwardCommands() {
    cat <<END

$*:
	@trap 'exit 0' INT; cd '$(if [ "$copy" = work/mine ]; then echo ../..; else pwd; fi)' && \\
	    \$(MAKE) --no-print-directory \$@ \$(PLACE) WORK='${WORK:-work}' CALLED_FROM="\$\$OLDPWD"
PLACE := \$(if \$(filter \$(filter back start,$*),\$(firstword \$(MAKECMDGOALS))),\$(word 2,\$(MAKECMDGOALS)))
\$(PLACE):
	@:
.PHONY: $* \$(PLACE)
END
}

# make reads a GNUmakefile in preference to the Makefile, which can so stay the stage's own.
# One from an earlier edition gains the commands that it lacks.
prepareCopy() {
    mkdir -p "$copy/.book" && touch "$givenFile" || exit 2
    if [ ! -e "$copy/GNUmakefile" ]; then
        cat <<END && forwardCommands next compare catch-up steps start watch back show
# Lets the book's commands work from in here. The Makefile builds the server.
-include Makefile
END
        printf '%s\n\t%s\n' step: "@echo 'make step N builds the book: type it in the top folder' >&2; exit 2"
    elif grep -q '^next compare catch-up steps start:' "$copy/GNUmakefile" &&
        ! grep -q '^watch' "$copy/GNUmakefile"; then
        forwardCommands watch back show
    fi >"$scratch/rules"
    [ ! -s "$scratch/rules" ] || cat "$scratch/rules" >>"$copy/GNUmakefile"
}

fingerprint() {
    echo "$(cksum <"$1/$2") $2"
}

isAsGiven() {
    grep -Fqx "$(fingerprint "$copy" "$1")" "$givenFile"
}

# takeCode FOLDER: makes its sources the copy's, whose own must be gone or kept elsewhere.
takeCode() {
    copySources "$1" "$copy"
    for file in $(sourcesIn "$1"); do fingerprint "$1" "$file"; done >"$givenFile"
}

unusedName() {
    candidate=$1 count=1
    while [ -e "$candidate" ]; do candidate=$1-$((count += 1)); done
    echo "$candidate"
}

giveFile() {
    if cmp -s "$1/$2" "$copy/$2"; then
        :
    elif [ ! -e "$copy/$2" ] || isAsGiven "$2"; then
        mkdir -p "$(dirname "$copy/$2")" && cp "$1/$2" "$copy/$2" || exit 2
    else
        beside=$(unusedName "$copy/$2.new")
        cp "$1/$2" "$beside" || exit 2
        echo "Your $2 is not the book's, so it stays. Take what this step needs from $beside."
    fi
    fingerprint "$1" "$2" >>"$givenFile"
}

# Once for each step, so that a file which the reader deletes stays deleted.
giveFiles() {
    ! grep -Fqx "step $name" "$givenFile" || return 0
    mkdir "$scratch/$name" || exit 2
    # shellcheck disable=SC2086 # a list of options
    into=$scratch/$name awk -v stage="$stage" -v last="$name" -v giftsOnly=1 $applier "$page" || exit 2
    for gift in $(sourcesIn "$scratch/$name"); do giveFile "$scratch/$name" "$gift"; done
    echo "step $name" >>"$givenFile"
}

# Copied and not moved, since the reader's shell and editor may be inside it.
copyAside() {
    kept=$(unusedName "$copy-at-step-$1")
    cp -Rp "$copy" "$kept" || die "Could not keep your code in $kept, so nothing has changed."
}

keepAside() {
    copyAside "$1"
    for file in $(sourcesIn "$copy"); do rm -f "$copy/$file"; done
    rm -rf "$copy/build" "$copy/server"
}
