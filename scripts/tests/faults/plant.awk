# Reads tables of faults, whose format faults.txt describes. Plants fault number `only` in `into`,
# a copy of its stage. Without those two, it just reports every edit that does not apply.
function complain(problem) {
    printf "%s:%d: %s\n", FILENAME, FNR, problem | "cat >&2"
    status = 2
}

# The file is held in two parts: `before` the place of the last edit, and `after` it.
function load(path,    line) {
    before = after = ""
    while ((getline line <path) > 0) after = after line "\n"
    close(path)
}

function cut(text, mustBeUnique,    at) {
    at = index(after, text)
    if (!at) complain("this edit no longer applies: " path " lacks the text: " text)
    else if (mustBeUnique && index(substr(after, at + 1), text))
        complain("this edit fits several places in " path ". Put a line with = before it")
    before = before substr(after, 1, at - 1)
    after = substr(after, at + length(text))
}

/^#/ || /^$/ { next }
/^[a-z]/ { number++ }
only && number != only { next }
/^[a-z]/ { load(path = $2); sign = ""; next }
!/^    [-+=] ./ { complain("expected a fault, or four spaces and one of - + ="); next }
{ followsAnchor = sign == "="; sign = $1; text = substr($0, 7) }
sign == "+" { before = before "\n" text "\n"; next }
followsAnchor { cut(text, 0) }
!followsAnchor { after = before after; before = ""; cut(text, 1) }
sign == "=" { before = before text }
END {
    if (only && sub(/^[^\/]*\//, "", path)) printf "%s", before after >(into "/" path)
    exit status
}
