# Reads a page, and prints step `number` as plain text. `part` is "goal", "change" or "all".
# A paragraph that starts "In C:" or "In another language:" is only for those readers.

function plain(line,    start) {
    while (match(line, /\[[^]]*\]\([^)]*\)/)) {
        start = substr(line, RSTART + 1)
        line = substr(line, 1, RSTART - 1) substr(start, 1, index(start, "](") - 1) \
               substr(line, RSTART + RLENGTH)
    }
    gsub(/<\/?sub>|\*\*/, "", line)
    return line
}

function put(line, code) {
    if (part == "change" && !isPastGoal) return
    if (part == "goal" && isPastGoal && line != "" && paragraphOf !~ /^Given:/) return
    if (line != "" || !wasBlank) print colour && code ? "\033[" code "m" line "\033[m" : line
    wasBlank = line == ""
}

# Dropping a link's address shortens its line, so a paragraph is wrapped afresh.
function putParagraph(    line, cut) {
    line = paragraph ~ (otherLanguage ? "^In C:" : "^In another language:") ? "" : paragraph
    paragraphOf = paragraph
    paragraph = ""
    while (length(line) > 100) {
        for (cut = 101; cut > 1 && substr(line, cut, 1) != " ";) cut--
        if (cut == 1) break
        put(substr(line, 1, cut - 1))
        line = substr(line, cut + 1)
    }
    if (line != "") put(line)
    paragraphOf = ""
}

$1 == "###" && $2 == number "." { isOurs = 1; next }
!isOurs { next }
!fence && /^(```|#|<|$)/ { putParagraph() }
/^```/ { fence = fence ? "" : $0; next }
fence { put($0 == "" ? "" : "  " $0, fence != "```diff" ? "" : /^\+/ ? 32 : /^-/ ? 31 : /^@@/ ? 36 : ""); next }
/^#|^Previous: |^\[Contents\]/ { exit }
/^\*\*Explained in\*\* / {
    split($0, link, /\[|\]\(\.\.\/\.\.\/|#/)
    put("Explained in " link[3] ", under \"" link[2] "\".")
    put("")
    if (part == "goal" && otherLanguage) exit
    if (part == "change") wasBlank = 0
    isPastGoal = 1
    next
}
part == "change" && /^\*\*Checked by|^<!-- end / { put(""); exit }
/^<!--/ { inComment = 1 }
inComment { inComment = !/-->$/; next }
/^<sub>/ { put(plain($0), 1); next }
$0 == "" { put(""); next }
{ paragraph = paragraph (paragraph == "" ? "" : " ") plain($0) }
