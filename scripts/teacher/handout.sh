#!/bin/sh
# Usage: handout.sh NAME. Packs the book into NAME.tar.gz, without the exercises' solutions.
. scripts/exercises/shared.sh
makeScratch

# A student's repository should not try to publish the book.
sh scripts/common/sources.sh | grep -v '^\.github/' | sh scripts/common/copy.sh "$scratch/book"

# Read backwards, starter.edits is the answer. Whole starters do not even tell which file differs.
for id in $(allIds); do
    findExercise "$id"
    rm -rf "$scratch/book/$folder/starter"
    makeStarter "$scratch/book/$folder/starter"
    find "$scratch/book/$folder/starter" -type f -exec touch -r "$scratch" {} +
    # To find the fault is the whole of a hunt, and its last hint says where it is.
    if isForMarks && [ "$kind" = 'Hunt it' ]; then
        awk -v last="$(grep -c '^## ' "$folder/hints.md")" '/^## / && ++hint == last { exit } { print }' \
            "$folder/hints.md" >"$scratch/book/$folder/hints.md"
    fi
done

# The lesson plans have the answers to the questions that they ask in class.
awk '/^##? / { isPlan = 0 } /^### [1-6]\. / { isPlan = 1 } !isPlan' docs/teaching.md >"$scratch/book/docs/teaching.md"

# In a student's repository, work/ is the point.
sed 's|^/work/$|/work/.progress/|' .gitignore >"$scratch/book/.gitignore"

(cd "$scratch/book" && sh scripts/common/dist.sh "$1" '^0[^/]*/exercises/.*(\.edits|/solution[^/]*)$') &&
    mv "$scratch/book/$1.tar.gz" .
