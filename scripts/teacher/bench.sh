#!/bin/sh
# Usage: [STUDENTS=60] bench.sh [ID]... Times the grading of a made-up class, then grades its first
# ten students again one copy at a time. Fails if a row differs between the two, or is not the
# verdict that its copy should get. Of every ten, seven are right, two mistaken and one untouched.
. scripts/exercises/shared.sh
needSolutions
students=${STUDENTS:-60}
needNumber STUDENTS "$students"
[ $# -gt 0 ] || set -- 3.4 4.6 5.4 6.6
ids=$(selectIds "$@") || exit
makeScratch

# makeCopy FOLDER NUMBER: prints whether it should pass. With no known mistake, it stays untouched.
makeCopy() {
    mistake=$(printf '%s\n' "$folder"/mistake-*.edits | awk -v wanted=$(($2 % 10 - 7)) 'NR == wanted')
    if [ $(($2 % 10)) -lt 7 ]; then
        makeSolution "$1" && echo yes
    elif [ -f "$mistake" ]; then
        makeVariant "$mistake" "$1" && echo no
    else
        makeStarter "$1" && echo no
    fi
}

makeClass() {
    mkdir "$scratch/class" "$scratch/sample"
    number=99
    while [ $((number += 1)) -lt $((100 + students)) ]; do
        for id in $ids; do
            findExercise "$id"
            echo "s$number,Exercise $id,$(makeCopy "$scratch/$id" "$number")"
            tar -czf "$scratch/class/s${number}_$id.tar.gz" -C "$scratch" "$id" && rm -r "${scratch:?}/$id"
        done
    done >"$scratch/expected"
    cp "$scratch"/class/s10?_* "$scratch/sample"
}

# timeGrading FOLDER: prints the seconds, and the rows.
timeGrading() {
    start=$(date +%s)
    FROM=$scratch/$1 CSV=$scratch/$1.csv ${GRADE_CLASS:?} >&2 || exit
    echo $(($(date +%s) - start)) $(($(wc -l <"$scratch/$1.csv") - 1))
}

makeClass
together=$(timeGrading class) && alone=$(JOBS=1 timeGrading sample) || exit
echo "$together $alone" | awk '{
    printf "\nSeveral at once: %d copies in %.1f minutes, %.1f s each\n", $2, $1 / 60, $1 / $2
    printf "One at a time:   %d copies in %.1f minutes, %.1f s each\n", $4, $3 / 60, $3 / $4
    printf "Ratio:           %.2f\n", ($1 / $2) / ($3 / $4) }'
tr -d '"' <"$scratch/class.csv" |
    awk -F , 'NR > 1 { print $1 "," $2 "," ($3 == "passed" ? "yes" : "no") }' |
    diff "$scratch/expected" - || die "Those copies got the wrong verdict."
head -n $((${alone#* } + 1)) "$scratch/class.csv" | diff "$scratch/sample.csv" - || die "Those rows differ."
echo "Every verdict is right, and the rows graded both ways are the same."
