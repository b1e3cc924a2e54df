# Usage: nm -A -P -g build/...o | kept='FILE.c...' optional='FILE.c...' awk -f needed.awk
# Prints the sources to link: all those kept, and each optional one, earliest first, that defines
# something which is still needed and nothing which is defined already.

function take(file,    names, i) {
    taken[file] = 1
    for (i = split(defines[file], names, " "); i > 0; i--) defined[names[i]] = 1
    for (i = split(uses[file], names, " "); i > 0; i--) needed[names[i]] = 1
}

function helps(file,    names, i, isNeeded) {
    for (i = split(defines[file], names, " "); i > 0; i--) {
        if (names[i] in defined) return 0
        if (names[i] in needed) isNeeded = 1
    }
    return isNeeded
}

# Names such as these are the compiler's, and turn up in every object.
$2 !~ /^__|\./ {
    file = substr($1, length("build/") + 1)
    sub(/o:$/, "c", file)
    if ($3 == "U") uses[file] = uses[file] " " $2
    if ($3 ~ /^[TDBRS]$/) defines[file] = defines[file] " " $2
    if (file ~ /^ae\/backend_/) backend = file
}

END {
    needed["main"] = needed["_main"] = 1
    take(backend)
    for (i = split(ENVIRON["kept"], files, " "); i > 0; i--) take(files[i])
    count = split(ENVIRON["optional"], files, " ")
    for (i = 1; i <= count; i++) {
        if (files[i] in taken || !helps(files[i])) continue
        take(files[i])
        chosen = chosen " " files[i]
        i = 0
    }
    print ENVIRON["kept"] chosen
}
