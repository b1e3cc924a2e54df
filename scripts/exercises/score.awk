# Usage: awk -v own='NAME...' -v collapse=FILE -v show=pending|score -f score.awk RESULTS
# Sets the lines "ok NAME" and "FAIL NAME" of a grading that failed against the exercise's own checks.
# An own check may be a group of tests, and may run more than once: it passes if none of that failed.
# FILE exists if the server crashes or hangs.

{
    group = $2
    sub(/\/.*/, "", group)
    ran[$2] = ran[group] = 1
    if ($1 == "ok") passed[$2] = passed[group] = 1
    if ($1 != "FAIL") next
    failed[$2] = failed[group] = 1
    if (!harm && !index(" " own " ", " " $2 " ") && !index(" " own " ", " " group " "))
        harm = "also fails " $2
}

END {
    for (i = split(own, names, " "); i > 0; i--) {
        if (show == "pending" && !(names[i] in ran)) print names[i]
        if (names[i] in passed && !(names[i] in failed)) points++
        else if (names[i] in failed || !(names[i] in ran)) lost = " " names[i] lost
    }
    if (show != "score") exit
    count = points + split(lost, names, " ")
    score = count ? int(100 * points / count) : 0
    if ((getline line <collapse) >= 0) harm = "crashes or hangs"
    if (!harm && !lost) harm = "fails elsewhere"
    isHeld = harm && score > 50
    printf "Score: %d. Of the exercise's own checks it passed %d of %d%s.%s\n", isHeld ? 50 : score,
        points, count, lost ? ", and not:" lost : "", isHeld ? " It " harm ", so 50 is the most." : ""
}
