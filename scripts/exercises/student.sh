#!/bin/sh
# Usage: student.sh exercises | student.sh exercise|hint|grade|solution ID
# The commands that a student types. What they remember is in work/.progress.
# $WORKING_COPY is the copy from inside which one was typed.
. scripts/exercises/shared.sh
progress=$work/.progress

listExercises() {
    for id in $(allIds); do
        findExercise "$id"
        state=''
        [ ! -d "$work/$id" ] || state=started
        [ ! -f "$progress/$id.passed" ] || state=passed
        ! whyNotHere >/dev/null || state='needs Linux'
        isForMarks && use='for marks' || use=practice
        printf '%s %-35s %-9s %-10s %-9s %s\n' "$id" "$title" "$kind" "$time" "$use" "$state"
    done
    printf '\nThe answer to one for practice is in its stage; to one for marks, in no stage.'
    printf '\nStart one with: make exercise 1.1\n'
}

printTask() {
    cat "$folder/task.md"
    cat <<'END'

In your copy, `make && ./server` runs it, `make grade` judges it, and `make hint` gives a hint.
END
}

# The way back to the book is relative where it can be, so that the two may be moved together.
printCommands() {
    if [ "$work" = work ]; then book=../.. setting=''; else book=$PWD setting=" WORK='$work'"; fi
    cat <<END

# The book's commands, from in here. If the book is elsewhere: make grade BOOK=its/folder
BOOK = $book
grade hint solution:
	@[ -f '\$(BOOK)/$kit/student.sh' ] || { echo 'Say where the book is: make \$@ BOOK=folder' >&2; exit 2; }
	@WORKING_COPY=\$\$PWD \$(MAKE) --no-print-directory -C '\$(BOOK)' \$@ $id$setting
.PHONY: grade hint solution
END
}

startExercise() {
    printTask
    if reason=$(whyNotHere); then printf '\n%s\n' "$reason"; fi
    if [ -e "$work/$id" ]; then
        printf '\n%s is there already, and is left as it is. To start again, move it away.\n' \
            "$work/$id"
        return
    fi
    makeScratch
    makeStarter "$scratch/copy"
    printTask >"$scratch/copy/TASK.md"
    printCommands >>"$scratch/copy/Makefile"
    mkdir -p "$work" && mkdir "$work/$id" && cp -R "$scratch/copy/." "$work/$id" || exit 2
    # The newest file would be the one with the bug in it.
    find "$work/$id" -type f -exec touch -r "$scratch" {} +
    rm -f "$progress/$id.passed" "$progress/$id.hints"
    printf '\nYour copy is in %s, with this task as TASK.md.\n' "$work/$id"
    printf 'From here: make grade %s, make hint %s' "$id" "$id"
    if [ -f "$folder/solution.md" ]; then echo ", make solution $id"; else echo; fi
}

showHints() {
    total=$(grep -c '^## ' "$folder/hints.md")
    shown=$(grep -s -x '[1-9]' "$progress/$id.hints")
    shown=$((${shown:-0} < total ? ${shown:-0} + 1 : total))
    mkdir -p "$progress" && echo "$shown" >"$progress/$id.hints"
    awk -v shown="$shown" -v total="$total" '
        /^## / { if (++hint > shown) exit; $0 = "Hint " hint " of " total }
        hint' "$folder/hints.md"
    [ "$shown" -lt "$total" ] || return 0
    [ -n "${WORKING_COPY:-}" ] && number='' || number=" $id"
    echo "For the next: make hint$number"
}

gradeCopy() {
    copy=${WORKING_COPY:-$work/$id}
    [ -d "$copy" ] || die "There is no $copy yet. Start with: make exercise $id"
    mkdir -p "$progress"
    rm -f "$progress/$id.passed"
    sh "$kit/grade.sh" "$id" "$copy" && touch "$progress/$id.passed"
}

showSolution() {
    needSolutions
    makeScratch
    makeStarter "$scratch/starter"
    makeSolution "$scratch/solution"
    cat "$folder/solution.md"
    echo
    (cd "$scratch" && diff -r -u -N starter solution) | sed '/^diff /d' |
        awk -F '\t' '{ print /^(---|\+\+\+) / ? $1 : $0 }'
}

if [ "$1" = exercises ]; then
    listExercises
    exit
fi
[ $# -eq 2 ] || die "Name one exercise, as in 'make $1 3.2'. 'make exercises' lists them."
findExercise "$2"
case $1 in
exercise) startExercise ;;
hint) showHints ;;
grade) gradeCopy ;;
solution) showSolution ;;
esac
