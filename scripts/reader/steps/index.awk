# Reads the pages, and prints a line for each step:
#     number|name|page|place|ends|portable|own checks|earlier checks|title
# `place` is what `make start` takes, such as 4 or 6.2. `ends` is "page" or "chapter" for the last
# step of one. The earlier checks are those that this step's code must still pass.

FNR == 1 {
    parts = split(FILENAME, part, /[^0-9]+/)
    place = FILENAME ~ /-part-/ ? part[parts - 2] + 0 "." part[parts - 1] : part[parts - 1] + 0
}
/^### / { title = $0; sub(/^### [0-9]*\.? */, "", title); gsub(/`/, "", title) }
/^<!-- step / {
    inStep = 1
    names[++steps] = $3; pages[steps] = FILENAME; places[steps] = place; titles[steps] = title
}
inStep && $1 == "portable" { portable[steps] = "portable" }
inStep && $1 == "checks" { for (i = 2; i <= NF; i++) own[steps] = own[steps] " " $i }
inStep && $1 == "rests" {
    until = $(NF - 1) == "until" ? $NF : "never"
    for (i = 2; i <= NF && $i != "until"; i++) rests[steps] = rests[steps] " " $i " " until
}
/-->$/ { inStep = 0 }

function earlierChecks(step,    i, j, check, group, count, word, list) {
    count = split(rests[step], word, " ")
    for (i = 1; i <= known; i++) {
        check = order[i]
        group = check
        sub(/\/.*/, "/*", group)
        for (j = 1; j < count; j += 2)
            if (word[j] == check || word[j] == group) restsUntil[check] = word[j + 1]
        if (restsUntil[check] == names[step]) restsUntil[check] = ""
        if (restsUntil[check] == "" && !index(own[step] " ", " " check " ")) list = list " " check
    }
    count = split(own[step], word, " ")
    for (i = 1; i <= count; i++) {
        if (!isKnown[word[i]]++) order[++known] = word[i]
        restsUntil[word[i]] = ""
    }
    return substr(list, 2)
}

END {
    OFS = "|"
    for (step = 1; step <= steps; step++) {
        ends = pages[step] == pages[step + 1] ? "" : "page"
        if (int(places[step]) != int(places[step + 1])) ends = "chapter"
        print step, names[step], pages[step], places[step], ends, portable[step],
              substr(own[step], 2), earlierChecks(step), titles[step]
    }
}
