# shellcheck shell=sh disable=SC2154 # findExercise sets the variables
# Tells a copy of one exercise from a copy of another.

codeIn() {
    find "$@" -name '*.[ch]' ! -path '*/tests/*' -exec cat {} + 2>/dev/null
}

starterLines() {
    sed -n 's/^+//p' "$1/starter.edits" 2>/dev/null
    codeIn "$1/starter"
}

# Each body of code follows a line that names it.
printBodies() {
    printf '\n@@ own\n'
    codeIn "$stage"/*.[ch] "$stage/ae" "$stage/redis"
    starterLines "$folder"
    printf '\n@@ answer\n'
    (cd -- "$1" && codeIn .)
    for other in "$stage"/exercises/*/; do
        printf '\n@@ exercise %s\n' "$(taskId "$other/task.md")"
        starterLines "$other"
    done
    for other in 0[1-6]-*/; do
        [ "${other%%-*}" -gt "${id%.*}" ] || continue
        printf '\n@@ stage %s\n' "${other%%-*}"
        cat "$other/server.c"
    done
}

# A body's marks are its lines that this exercise never had. An answer that has most of them began
# as that body. One line may be chance, so it counts only if the answer has nothing else of its own.
closestBody() {
    LC_ALL=C awk '/^@@ / { body = substr($0, 4); next }
        { gsub(/[ \t\r]/, "") }
        body == "own" { own[$0] = 1 }
        $0 in own || seen[body, $0]++ { next }
        body == "answer" { answer[$0] = 1; newLines++; next }
        { marks[body]++; found[body] += $0 in answer }
        END {
            best = 2 / 3
            for (body in marks) {
                share = found[body] / marks[body]
                if (share > best && (marks[body] > 1 || newLines == 1)) { best = share; closest = body }
            }
            if (closest) print closest
        }'
}

# otherOrigin FOLDER: prints what that is a copy of, and fails if it is one of this exercise.
# Only practice needs the look at the code: no other copy can pass an exercise for marks.
otherOrigin() {
    claimed=$(taskId "$1/TASK.md")
    if [ "${claimed:-$id}" != "$id" ]; then
        echo "its TASK.md is that of exercise $claimed"
    else
        ! isForMarks && printBodies "$1" | closestBody | sed 's/^/its code is that of /' | grep .
    fi
}
