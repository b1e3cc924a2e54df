#!/bin/sh
# Usage: FROM=FOLDER [CSV=FILE] class.sh [ID | STAGE]...
# Grades FOLDER/STUDENT/ID for every student into a CSV file, and keeps the reports beside it.
# shellcheck source=scripts/exercises/shared.sh
. scripts/exercises/shared.sh
from=${FROM:-} csv=${CSV:-$work/grades.csv}
reports=${csv%.csv}-reports
[ -d "$from" ] || die "Name a folder with a folder in it for each student: make grades FROM=folder"

# A spreadsheet takes =1+1 for a formula, 007 for 7 and "May 5" for a date, quoted or not. It leaves
# alone a cell that starts with an apostrophe.
printCell() {
    text=$1 awk 'BEGIN {
        text = ENVIRON["text"]
        month = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-./ ]*[0-9]"
        if (tolower(text) ~ "^([-=+@#$(.,0-9 \t\r\n]|true$|false$|" month ")") text = "\047" text
        gsub(/"/, "\"\"", text)
        printf "\"%s\"", text
    }'
}

printRow() {
    separator=''
    for cell; do
        printf %s "$separator"
        printCell "$cell"
        separator=,
    done
    printf '\r\n'
}

# findCopy STUDENT ID: sets $copy. With just one exercise to grade, the student's folder may be it.
findCopy() {
    for copy in "$1/$2" "$1/work/$2"; do
        [ ! -d "$copy" ] || return 0
    done
    copy=$1
    [ "$named" = "$2" ] && [ -f "$copy/Makefile" ]
}

idsHandedIn() {
    for id in $(allIds); do
        for student in "$from"/*/; do
            if findCopy "$student" "$id"; then echo "$id" && break; fi
        done
    done
}

# gradeOne STUDENT ID: sets $verdict and $detail.
gradeOne() {
    verdict='not handed in' detail=''
    findCopy "$1" "$2" || return 0
    report=$reports/${1##*/}/$2.txt
    mkdir -p "${report%/*}"
    sh "$kit/grade.sh" "$2" "$copy" >"$report" 2>&1
    verdict=$(sed -n '$s/^Exercise [0-9.]*: //p' "$report")
    verdict=${verdict:-not graded: $(tail -n 1 "$report")}
    case $verdict in *': '*) detail=${verdict#*: } verdict=${verdict%%: *} ;; esac
}

named=$*
if [ $# -gt 0 ]; then ids=$(selectIds "$@") || exit; else ids=$(idsHandedIn); fi
[ -n "$ids" ] || die "$from has nothing like STUDENT/3.2/. If each folder is one copy, add ONLY=3.2"

echo "This builds and runs the students' code as you, with no sandbox."
mkdir -p "$reports" || exit 2
printf '\357\273\277' >"$csv" || exit 2 # without a byte order mark, Excel garbles accents
printRow Student Exercise Verdict Detail >>"$csv"
for student in "$from"/*/; do
    student=${student%/}
    if [ ! -d "$student" ] || [ "$student" = "$reports" ]; then continue; fi
    for id in $ids; do
        gradeOne "$student" "$id"
        printRow "${student##*/}" "Exercise $id" "$verdict" "$detail" >>"$csv"
        printf '%-4s %-20s %s\n' "$id" "$verdict" "${student##*/}"
    done
done
echo "Wrote $csv. The full reports are in $reports/"
