# shellcheck shell=sh disable=SC2154
# The starter fails: exact-count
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
