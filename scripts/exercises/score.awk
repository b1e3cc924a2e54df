# Usage: awk -v own='NAME...' -v show=pending|score -f score.awk RESULTS
# Sets the lines "ok NAME" and "FAIL NAME" of a grading that failed against the exercise's own checks.
# An own check may be a group of tests, and may run more than once: it passes if none of that failed.

{
    group = $2
    sub(/\/.*/, "", group)
    ran[$2] = ran[group] = 1
    if ($1 == "ok") passed[$2] = passed[group] = 1
    if ($1 == "FAIL") failed[$2] = failed[group] = 1
}

END {
    count = split(own, names, " ")
    for (i = 1; i <= count; i++) {
        if (show == "pending" && !(names[i] in ran)) print names[i]
        if (names[i] in passed && !(names[i] in failed)) points++
        else lost = lost " " names[i]
    }
    if (show != "score") exit
    printf "Score: %d. Of the exercise's own checks it passed %d of %d",
        100 * points / (count + !lost), points, count
    print lost ? ", and not:" lost : ", and the failure elsewhere counts as one more."
}
