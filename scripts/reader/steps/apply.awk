# With common/hunk.awk, does to the folder $into what a chapter's pages tell a reader to, as far as
# the step named `last`. With giftsOnly, it only writes the files that this step gives, from `stage`.

# <!-- given FILE 1-9 12-40 -->, or with no ranges the whole file.
function give(    path, i, line, range) {
    load(stage "/" (file = $3))
    path = create()
    for (i = 4; i < NF || i == 4; i++) {
        split(NF > 4 ? $i : "1-" lineCount, range, "-")
        for (line = range[1] + 0; line <= range[2] + 0; line++) print lines[line] > path
    }
    close(path)
}

/^<!-- step / { step = $3 }
step == "" || (giftsOnly && step != last) { next }
fence && (/^```$/ || /^@@ /) { applyHunk(); hunkLine = FNR; if (/^```$/) fence = ""; next }
fence == "```c" { addLine("+", $0); next }
fence && /^- +\.\.\. [0-9]+ more lines \.\.\.$/ { for (n = $3 + 0; n > 0; n--) addLine("-", ANY_LINE); next }
fence { addLine(substr($0, 1, 1), substr($0, 2)); next }
/^<!-- given / { give() }
/^<sub>\[/ { file = substr($0, 7, index($0, "]") - 7) }
/^```(c|diff)$/ && !giftsOnly { fence = $0 }
/^<!-- end -->$/ { if (step == last) exit; step = "" }
