# shellcheck shell=sh
# What every script may source. All of them run in the top folder.
set -u

die() {
    printf '%s\n' "$@" >&2
    exit 2
}

# Sets $scratch, a folder that goes when the script ends.
makeScratch() {
    scratch=$(mktemp -d "${TMPDIR:-/tmp}/book.XXXXXX") || exit 2
    trap 'rm -rf "$scratch"' EXIT
    trap 'exit 2' HUP INT PIPE TERM
}

onLinux() {
    [ "$(uname -s)" = Linux ]
}
