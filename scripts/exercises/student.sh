#!/bin/sh
# Usage: student.sh exercises | student.sh exercise|hint|grade|solution ID
# The commands that a student types. What they remember is in work/.progress.
# shellcheck source=scripts/exercises/shared.sh
. scripts/exercises/shared.sh
progress=$work/.progress

listExercises() {
    for id in $(allIds); do
        findExercise "$id"
        state=''
        [ ! -d "$work/$id" ] || state=started
        [ ! -f "$progress/$id.passed" ] || state=passed
        ! whyNotHere >/dev/null || state='needs Linux'
        printf '%-4s %-42s %-10s %-11s %s\n' "$id" "$title" "$kind" "$time" "$state"
    done
    printf '\nStart one with: make exercise 1.1\n'
}

startExercise() {
    cat "$folder/task.md"
    if reason=$(whyNotHere); then printf '\n%s\n' "$reason"; fi
    if [ -e "$work/$id" ]; then
        printf '\n%s is there already, and is left as it is. To start again, move it away.\n' \
            "$work/$id"
        return
    fi
    makeScratch
    makeStarter "$scratch/copy"
    cp "$folder/task.md" "$scratch/copy/TASK.md"
    mkdir -p "$work" && mkdir "$work/$id" && cp -R "$scratch/copy/." "$work/$id" || exit 2
    # The newest file would be the one with the bug in it.
    find "$work/$id" -type f -exec touch -r "$scratch" {} +
    rm -f "$progress/$id.passed" "$progress/$id.hints"
    printf '\nYour copy is in %s, with this task as TASK.md. There: make && ./server\n' "$work/$id"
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
    if [ "$shown" -lt "$total" ]; then echo "For the next: make hint $id"; fi
}

gradeCopy() {
    [ -d "$work/$id" ] || die "There is no $work/$id yet. Start with: make exercise $id"
    mkdir -p "$progress"
    rm -f "$progress/$id.passed"
    sh "$kit/grade.sh" "$id" "$work/$id" && touch "$progress/$id.passed"
}

showSolution() {
    [ -f "$folder/solution.md" ] || die "This copy of the book comes without solutions."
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
