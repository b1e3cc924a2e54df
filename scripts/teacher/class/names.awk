# What the name of a file or folder says.

function parentOf(path) {
    return sub(/\/[^\/]*$/, "", path) ? path : ""
}

function nameOf(path) {
    sub(/.*\//, "", path)
    return path
}

function withoutEnding(name) {
    if (!match(tolower(name), /(\.tar(-[0-9]+)?)?\.(zip|tar|gz|tgz|bz2|xz|zst|7z|rar|bundle)$/)) return name
    return substr(name, 1, RSTART - 1)
}

function isArchive(name) {
    return withoutEnding(name) != name
}

# The exercise that a name such as "ex3.2" holds. With `loosely`, "3_2" and "03-02" count too.
function idIn(name, loosely,    id, parts) {
    for (; match(name, /[0-9]+\.[0-9]+/) || (loosely && match(name, /[0-9]+[-_][0-9]+/));) {
        split(substr(name, RSTART, RLENGTH), parts, /[-._]/)
        id = (parts[1] + 0) "." (parts[2] + 0)
        if (id in isKnown) return id
        name = substr(name, RSTART + length(parts[1]) + 1)
    }
    return ""
}

# "Zoe_ex3.2" less its exercise is "Zoe", and "ex3.2" is "".
function withoutId(name,    id) {
    if (!(id = idIn(name))) return name
    sub(/\./, "\\.", id)
    if (match(tolower(name), "((^|[-_ ]+)(ex|exercise))?[-_ ]*" id "[-_ .]*"))
        name = substr(name, 1, RSTART - 1) substr(name, RSTART + RLENGTH)
    return name
}
