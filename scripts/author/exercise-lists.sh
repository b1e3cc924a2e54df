#!/bin/sh
# Usage: chapters.sh fill|check. Lists a stage's exercises under its chapter's "## Exercises".
# shellcheck source=scripts/exercises/shared.sh
. scripts/exercises/shared.sh
makeScratch

printSection() {
    printf '\n<!-- Written by make docs, up to the next heading. -->\n\n'
    printf '| Exercise | Kind | Time | For |\n|---|---|---|---|\n'
    for id in $(selectIds "$1"); do
        findExercise "$id"
        isForMarks && use=marks || use=practice
        echo "| [$id $title](${folder#*/}/task.md) | $kind | $time | $use |"
    done
    if [ "$1" -gt 1 ]; then
        # shellcheck disable=SC2016 # the quotes are Markdown's
        printf '\nBegin with `make exercise %s.1`, as in [chapter 1](%s).\n\n' "$1" \
            ../01-blocking/README.md#exercises
        return
    fi
    cat <<END

In *Write it* a part of the stage is missing, in *Hunt it* a bug has been planted, and in
*Extend it* you add something new. One for marks has its answer in no stage. Work on a copy:

\`\`\`sh
make exercise $1.1    # make the copy, in work/$1.1, and show the task
make grade $1.1       # build it and judge how it behaves. In the copy: make grade
make hint $1.1        # one more hint each time
make solution $1.1    # a solution, with its reasoning
\`\`\`

END
}

withSection() {
    section=$scratch/section awk '
        /^## / { inside = 0 }
        !inside { print }
        $0 == "## Exercises" {
            inside = 1
            while ((getline line <ENVIRON["section"]) > 0) print line
        }
        END { exit inside }' "$1" || die "$1 needs another heading after its exercises."
}

status=0
for number in $(allIds | cut -d . -f 1 | uniq); do
    page=$(grep -l -s -x '## Exercises' "0$number"-*/*.md)
    if [ ! -f "$page" ]; then
        echo "One page of stage 0$number should have the heading '## Exercises'."
        [ "$1" = fill ] || status=1
        continue
    fi
    printSection "$number" >"$scratch/section"
    withSection "$page" >"$scratch/page"
    cmp -s "$scratch/page" "$page" && continue
    if [ "$1" = fill ]; then
        cat "$scratch/page" >"$page"
    else
        echo "$page: stale list of exercises: run \`make docs\`"
        status=1
    fi
done
exit $status
