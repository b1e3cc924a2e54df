#!/bin/sh
# Usage: walk.sh [CHECK]...
# Takes the server in this folder along the build path. It was written from the goals alone, so a
# check that fails it asks for something that no goal has said.
. scripts/reader/steps/shared.sh
makeScratch
# The server starts hundreds of times, so it is compiled once, and no wrapper of Python's is run.
unset PYTHONDONTWRITEBYTECODE
PYTHON=$(python3 -c 'import sys; print(sys.executable)') || exit 2
export PYTHON PYTHONPYCACHEPREFIX="$scratch/compiled" SERVER WORK="$scratch" CHECK_FLAGS='--patience 20'
here=scripts/tests/second
direct="'$PYTHON' $here/main.py" launched="sh $here/launch.sh"
status=0

# All that `make next` can ask of a server from outside, up to the end of a chapter.
checksUpTo() {
    {
        build/checker --list "$1" | awk '$3 == "on" { print $1 }'
        printf '%s\n' "$index" | awk -F '|' -v chapter="$1" 'int($4) <= chapter { print $7 }'
    } | tr ' ' '\n' | grep -v / | sort -u | xargs
}

# judge COMMAND CHAPTER CHECKS
judge() {
    SERVER=$1
    echo "As in chapter $2: $SERVER"
    sh $tools/judge.sh "$(numberWhere 4 "$2")" "$scratch" "$3" >"$scratch/report" || status=1
    grep -v '^ok ' "$scratch/report"
}

# passStep COMMAND NAME
passStep() {
    findStep "$(numberWhere 2 "$2")"
    printf '%s\n' "$index" | awk -F '|' -v number="$number" '$1 == number - 1 { print $2 }' \
        >"$WORK/mine/.book/passed"
    "${MAKE:-make}" -s next SERVER="$1" WORK="$WORK" >"$scratch/report" 2>&1
    grep "^Step $number passed" "$scratch/report" || { cat "$scratch/report" && status=1; }
}

[ $# -eq 0 ] || { judge "$launched" 6 "$*" && exit $status; }

# A check is the same in every step that has it, except that some ask for more from chapter 3 on.
judge "$direct" 2 "$(checksUpTo 2)"
judge "$launched" 6 "$(checksUpTo 6)"
"${MAKE:-make}" -s start SERVER="$direct" WORK="$WORK" >/dev/null || exit 2
for name in flags listen port-in-use; do passStep "$launched" $name; done
passStep "$direct" maxclients
CHECK_FLAGS=''
judge "'$PYTHON' $here/slow_saves.py" 6 'redis-child-lets-go redis-full-resync'
exit $status
