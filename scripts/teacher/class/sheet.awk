# Reads the plan, and the reports in $scratch/done, and prints the CSV file. It also writes which
# report goes with which row into $scratch/reports, and a count of the verdicts into $scratch/totals.

BEGIN { FS = OFS = "\t"; scratch = ENVIRON["scratch"] }
$1 == "exercise" { ids[++idCount] = $2 }
$1 == "student" { students[++studentCount] = $2 }
$1 == "trouble" { troubles[$2, $3] = both(troubles[$2, $3], $4) }
$1 == "has" && hasCount[$2]++ < 3 { has[$2] = has[$2] (has[$2] ? ", " : "") $3 }
$1 == "copy" { jobs[$3, $4] = jobs[$3, $4] " " $2; place[$2] = $5; readReport($2, $6) }

function both(first, second) {
    return first != "" && second != "" ? first "; " second : first second
}

function readReport(job, remark,    file, line, last, before, at) {
    file = scratch "/done/" job
    while ((getline line <file) > 0) {
        if (line ~ /^files [^:]*: /) remark = both(remark, line)
        before = last
        last = line
    }
    close(file)
    if (!sub(/^Exercise [0-9.]*: /, "", last)) last = "not graded: " last
    at = index(last ": ", ": ")
    verdict[job] = substr(last, 1, at - 1)
    score[job] = sub(/^Score: /, "", before) ? before + 0 : ""
    if (score[job] + 0 > 0 && match(before, /[0-9]+ of [0-9]+/))
        remark = both("it passed " substr(before, RSTART, RLENGTH) " own checks", remark)
    detail[job] = both(substr(last, at + 2), remark)
}

# A spreadsheet takes =1+1 for a formula, 007 for 7 and "May 5" for a date, quoted or not. It leaves
# alone a cell that starts with an apostrophe.
function cell(text,    month) {
    month = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-./ ]*[0-9]"
    if (tolower(text) ~ "^([-=+@#$(.,0-9 ]|true$|false$|" month ")") text = "\047" text
    gsub(/"/, "\"\"", text)
    return "\"" text "\""
}

function printRow(student, id, job, outcome, text, points) {
    printf "%s,%s,%s,%s,%s\r\n", cell(student), cell("Exercise " id), cell(outcome), cell(text), points
    print student, id, job >(scratch "/reports")
    if (!totals[outcome]++) outcomes[++outcomeCount] = outcome
}

function describeAbsence(student,    more) {
    if (!hasCount[student]) return "there is no file from this student"
    more = hasCount[student] - 3
    return "there is only " has[student] (more > 0 ? " and " more " more" : "")
}

function describeCopy(job) {
    return place[job] (score[job] == "" ? " was not graded" : " scores " score[job])
}

# A copy that scores 0, as an untouched one does, gives way. Two that earn different marks leave it
# to the teacher, since nothing says which was meant, or that both are this student's.
function printGraded(student, id, trouble,    list, count, i, best, others, isAmbiguous) {
    count = split(jobs[student, id], list, " ")
    best = list[1]
    for (i = 2; i <= count; i++)
        if (score[list[i]] + 0 > score[best] + 0 || verdict[best] == "wrong exercise") best = list[i]
    for (i = 1; i <= count; i++) {
        if (list[i] == best) continue
        others = both(others, describeCopy(list[i]))
        if (score[list[i]] + 0 > 0 && score[list[i]] != score[best]) isAmbiguous = 1
    }
    if (isAmbiguous) {
        printRow(student, id, "", "not graded", "its copies disagree: " both(describeCopy(best), others), "")
        return
    }
    if (others) others = "this is " place[best] ", and " others
    printRow(student, id, best, verdict[best], both(both(detail[best], others), trouble), score[best])
}

END {
    printf "\357\273\277" # without a byte order mark, Excel garbles accents
    printf "\"Student\",\"Exercise\",\"Verdict\",\"Detail\",\"Score\"\r\n"
    for (s = 1; s <= studentCount; s++) {
        for (e = 1; e <= idCount; e++) {
            student = students[s]
            id = ids[e]
            trouble = both(troubles[student, id], troubles[student, ""])
            if ((student, id) in jobs) printGraded(student, id, trouble)
            else if (trouble) printRow(student, id, "", "not graded", trouble, "")
            else printRow(student, id, "", "not handed in", describeAbsence(student), 0)
        }
    }
    for (i = 1; i <= outcomeCount; i++)
        printf "%s%d %s", (i > 1 ? ", " : ""), totals[outcomes[i]], outcomes[i] >(scratch "/totals")
}
