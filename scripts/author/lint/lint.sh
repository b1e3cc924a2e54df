#!/bin/sh
# Runs every linter, and fails at the end if any did.
set -u
status=0
web=scripts/author/web/node_modules/.bin

for tool in clang-format clang-tidy shellcheck flake8 mypy gcc clang; do
    command -v "$tool" >/dev/null || { echo "make lint needs $tool: install it" >&2; exit 1; }
done

files() {
    sh scripts/common/sources.sh | grep -E "$1"
}

# Tests find their harness, and the loop they test, through -I.
includes() {
    stage=${1%%/*}
    [ "$stage" != scripts ] || stage=06-redis-loop
    echo "-iquote scripts/reader/loop-tests -I$stage/ae -iquote $stage -iquote scripts"
}

# An exercise's own program compiles only among the other files of its starter.
rm -rf build/starters && mkdir -p build/starters || exit
starters=$(
    # shellcheck source=scripts/exercises/shared.sh
    . scripts/exercises/shared.sh
    for id in $(allIds); do
        findExercise "$id"
        [ -d "$folder/starter" ] && makeStarter "build/starters/$id" &&
            files "^$folder/starter/.*\\.c$" | sed "s|.*/starter/|build/starters/$id/|"
    done
)

# kqueue's header exists only where kqueue does.
compilable() {
    echo '#include <sys/event.h>' | gcc -E - >/dev/null 2>&1 && absent='^$' || absent=backend_kqueue
    files '\.c$' | grep -v -e /starter/ -e "$absent"
    echo "$starters"
}

# Stages repeat files on purpose. The slow tool reads only the last copy of each.
distinct() {
    compilable | sort -r | xargs cksum | awk '!seen[$1, $2]++ { print $3 }'
}

withFlags() {
    while read -r file; do echo "$file $* -std=gnu11 $(includes "$file")"; done
}

echo clang-format
files '\.[ch]$' | xargs clang-format --dry-run --Werror || status=1
echo shellcheck
files '\.sh$|^\.ci/run$' | xargs shellcheck -x || status=1
echo flake8
files '\.py$' | xargs flake8 || status=1
for folder in $({ files '\.py$' | grep -v /tests/ && files '/second/.*\.py$'; } | sed 's|/[^/]*$||' | uniq); do
    echo "mypy $folder"
    files "^$folder/[^/]*\\.py$" | MYPYPATH=scripts/author/book xargs mypy --strict || status=1
done
echo eslint
files '\.m?js$' | xargs "$web/eslint" --config scripts/author/web/eslint.config.mjs || status=1
for project in $(files '/tsconfig\.json$'); do
    echo "tsc $project"
    "$web/tsc" --project "$project" || status=1
done
for compiler in gcc clang; do
    echo "$compiler -Wall -Wextra -Werror"
    compilable | grep -v /tests/ | withFlags -fsyntax-only -Wall -Wextra -Werror | xargs -P 2 -L 1 "$compiler" || status=1
done
echo rooms
sh scripts/author/lint/stage-rooms.sh 06-redis-loop || status=1
sh scripts/author/lint/tool-rooms.sh || status=1
echo clang-tidy
distinct | withFlags -- -fno-caret-diagnostics | xargs -P 2 -L 1 clang-tidy --quiet || status=1
exit $status
