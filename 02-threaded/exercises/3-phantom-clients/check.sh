# shellcheck shell=sh disable=SC2154
# The starter fails: exact-count
# Direction for exact-count: The count in the log is wrong. Ask who changes it, and when.
withThreadSanitizer() {
    hasSanitizer thread || { echo "it needs Linux, or a compiler with the thread sanitizer" && exit 4; }
    build SANITIZE=thread
    checks "$@"
    build
}

if onLinux; then
    unsanitized preloading "$folder/hold.c" checks exact-count
else
    unsanitized withThreadSanitizer exact-count
fi
promises
