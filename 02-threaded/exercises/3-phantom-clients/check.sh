# shellcheck shell=sh disable=SC2154
# The starter fails: exact-count
if onLinux; then
    preloading "$folder/hold.c" checks exact-count
else
    build SANITIZE=thread
    checks exact-count
    build
fi
promises
