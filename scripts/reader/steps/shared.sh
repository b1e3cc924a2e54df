# shellcheck shell=sh disable=SC2034 # the scripts that source this use the variables
# Finding a step, and the book's code for it.
. scripts/common/shell.sh
tools=scripts/reader/steps
applier="-f scripts/common/hunk.awk -f $tools/apply.awk"
index=$(awk -f $tools/index.awk docs/diffs/*.md) || exit 2
stepCount=$(printf '%s\n' "$index" | awk 'END { print NR }')

# numberWhere FIELD VALUE: the first step whose line in the index has that, or nothing.
numberWhere() {
    printf '%s\n' "$index" |
        value=$2 awk -F '|' -v field="$1" '$field "" == ENVIRON["value"] && !found++ { print $1 }'
}

# findStep 37: sets the fields of its line in the index, and $chapter and $stage.
findStep() {
    IFS='|' read -r number name page place ends _ ownChecks earlierChecks title <<END
$(printf '%s\n' "$index" | sed -n "$1p")
END
    chapter=${place%.*}
    set -- "0$chapter"-*/
    stage=${1%/}
}

# The files of a folder that a stage's Makefile reads, one a line.
sourcesIn() (
    cd "$1" || exit
    for file in Makefile *.[ch] ae/*.[ch] redis/*.[ch] redis/*/*.[ch]; do
        case $file in *[\ \(\)]*) ;; *) [ ! -f "$file" ] || echo "$file" ;; esac
    done
)

# All the files under a folder, but for hidden ones, large ones, and what builds and servers write.
filesUnder() {
    find -L "$1" ! -path "$1" \( -name '.*' -o -name build -o -name target -o -name node_modules \) -prune -o \
        -type f -size -20000 ! -path "$1/server" ! -name '*.[ado]' ! -name '*.aof' ! -name '*.rdb' \
        -print 2>/dev/null
}

# For the files that its input names. /dev/null keeps cksum from reading the terminal if there are none.
checksums() {
    tr '\n' '\0' | xargs -0 cksum /dev/null 2>/dev/null | sed 1d
}

copySources() {
    for file in $(sourcesIn "$1"); do
        case $file in */*) mkdir -p "$2/${file%/*}" ;; esac
        cp "$1/$file" "$2/$file" || exit 2
    done
}

# writeCode 37 FOLDER: the stage before, with the changes that the pages print up to that step.
writeCode() (
    mkdir -p "$2" || exit 2
    [ "$1" -gt 0 ] || exit 0
    findStep "$1"
    [ "$chapter" -eq 1 ] || copySources "0$((chapter - 1))"-*/ "$2"
    # shellcheck disable=SC2046,SC2086 # these names have no spaces
    into=$2 awk -v stage="$stage" -v last="$name" $applier $(printf '%s\n' "$index" |
        awk -F '|' -v chapter="$chapter" 'int($4) == chapter && !seen[$3]++ { print $3 }')
)

# The first step that a system without epoll can do, after chapter 2.
joiningStep() {
    echo $(($(numberWhere 6 portable) + 1))
}

# lacksEpollFor 20: whether the book's code needs epoll there, and this system has none.
lacksEpollFor() {
    ! onLinux && [ "$1" -ge "$(numberWhere 4 3)" ] && [ "$1" -lt "$(joiningStep)" ]
}

# suggestViewer FOLDER
suggestViewer() {
    echo "To watch your server, type in the book's top folder: make view SERVER='${SERVER:-$1/server}'"
    [ -z "${SERVER:+${CALLED_FROM:-}}" ] || echo "Write the paths in SERVER= as seen from that folder."
}
