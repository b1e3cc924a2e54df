# shellcheck shell=sh disable=SC2034 # the scripts that source this use the variables
# Sets $backends, $compiler and $scratch, a folder that goes when the script ends.
. scripts/common/shell.sh
makeScratch

case $(uname -s) in
Linux) backends='epoll poll select' ;;
Darwin | *BSD) backends='kqueue poll select' ;;
*) backends='poll select' ;;
esac
backends=${BACKEND:-$backends}

compiler="${CC:-cc} -std=gnu11 -Wall -Wextra -pthread ${CPPFLAGS:-} ${CFLAGS:-}"
case ${SANITIZE:-} in
1) compiler="$compiler -g -fsanitize=address,undefined -fno-sanitize-recover=all" ;;
thread) compiler="$compiler -g -fsanitize=thread" ;;
esac
