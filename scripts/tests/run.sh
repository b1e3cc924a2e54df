#!/bin/sh
# Usage: run.sh SUITE... Runs those make targets and adds up their results.
# Suites mostly wait for servers, so several run at once.
set -u
logs=build/test-logs
rm -rf "$logs"
mkdir -p "$logs"

# shellcheck disable=SC2016 # the inner shell expands these
printf '%s\n' "$@" | xargs -n 1 -P "${TEST_JOBS:-4}" sh -c '
    "${MAKE:-make}" -s "$1" >"$0/$1" 2>&1 || touch "$0/$1.failed"
    printf "%-28s %s\n" "$1" "$(grep -E "^[0-9]+ passed, " "$0/$1" | tail -n 1 | tr -d ,)"
' "$logs"

passed=0 failed=0 skipped=0
for suite; do
    read -r good _ bad _ unrun _ <<END
$(grep -E '^[0-9]+ passed, [0-9]+ failed' "$logs/$suite" | tail -n 1)
END
    # A suite that crashed or never reported counts as one failure.
    if [ "${bad:-0}" -eq 0 ] && { [ -z "$good" ] || [ -e "$logs/$suite.failed" ]; }; then bad=1; fi
    if [ "$bad" -gt 0 ]; then
        printf '\n--- %s ---\n' "$suite"
        cat "$logs/$suite"
    fi
    passed=$((passed + ${good:-0})) failed=$((failed + bad)) skipped=$((skipped + ${unrun:-0}))
done

[ "$skipped" -eq 0 ] || echo "$skipped skipped: the reasons are in $logs/"
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
