# The names that a course's website gives to what it is handed.

# Canvas writes NAME_STUDENT_FILE_ before the student's own name for a file. Other people's names can
# look like that, but would not have a number of their own for each file.
function canvasPrefix(path) {
    if (kindOf[path] == "folder" && !isArchive(path)) return ""
    if (!match(nameOf(path), /._[0-9][0-9]+_([0-9][0-9][0-9]+_|(text|link)\.html$)/)) return ""
    return substr(path, 1, length(path) - length(nameOf(path)) + RSTART + RLENGTH - 1)
}

function notePrefix(path) {
    prefixUses[canvasPrefix(path)]++
}

# Sets `owner`, and `upload`, the student's own name for the file. Returns the site, or "".
function siteOf(path,    name, prefix) {
    name = nameOf(path)
    if (match(name, /_[0-9]+_assignsubmission_(file|onlinetext)_?/)) {
        owner = substr(name, 1, RSTART + RLENGTH - 1)
        upload = substr(name, RSTART + RLENGTH)
        sub(/(file_|onlinetext_?)$/, "file", owner)
        return "Moodle"
    }
    if (match(name, /_attempt_[0-9]+-[0-9]+-[0-9]+-[0-9]+-[0-9]+-[0-9]+_?/)) {
        owner = substr(name, 1, RSTART - 1)
        upload = substr(name, RSTART + RLENGTH)
        return "Blackboard"
    }
    if ((prefix = canvasPrefix(path)) == "" || prefixUses[prefix] > 1) return ""
    upload = substr(path, length(prefix) + 1)
    owner = nameOf(prefix)
    sub(/_([0-9]+_|[a-z]+\.html)$/, "", owner)
    sub(/_(LATE|late)_/, "_", owner)
    return "Canvas"
}
