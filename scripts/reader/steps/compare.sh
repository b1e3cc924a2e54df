# shellcheck shell=sh disable=SC2154 # shared.sh and copy.sh set the variables
# `make compare`: this step's change, then the other differences if they are few, or else their sizes.

# differences: from $scratch/yours to $scratch/book.
differences() (
    top=$PWD
    cd "$scratch" && sh "$top/scripts/reader/diff.sh" yours book
)

keepOnly() {
    [ -f "$scratch/yours/$1" ] || [ -f "$scratch/book/$1" ] || die "Neither you nor the book has a file $1."
    find "$scratch/yours" "$scratch/book" -type f ! -path "*/yours/$1" ! -path "*/book/$1" -exec rm {} +
}

compare() {
    findCurrent
    writeCode "$number" "$scratch/book" && mkdir "$scratch/yours" || exit 2
    copySources "$copy" "$scratch/yours"
    for file in $(sourcesIn "$copy"); do tr -d '\r' <"$copy/$file" >"$scratch/yours/$file"; done
    [ "${ONLY:-all}" = all ] || keepOnly "$ONLY"
    differences >"$scratch/differences"
    if [ ! -s "$scratch/differences" ]; then
        echo "Your code is the book's after step $number."
        return
    fi
    [ -n "${ONLY:-}" ] || { echo "The book's change in step $number: $title" && printStep change; }
    echo "From your code (-) to the book's after step $number (+). They need not agree."
    if [ -n "${ONLY:-}" ] || [ "$(wc -l <"$scratch/differences")" -le 40 ]; then
        differences
        return
    fi
    awk '/^--- yours\// { next }
         /^\+\+\+ book\// { files[++count] = substr($2, 6); next }
         /^[-+]/ { lines[count]++ }
         END {
             for (i = 1; i <= count && i <= 8; i++) printf "%6d lines differ in %s\n", lines[i], files[i]
             if (count > 8) print "       and there are " count - 8 " more files"
             print "To see them: make compare ONLY=" files[1] ", or ONLY=all"
         }' "$scratch/differences"
}
