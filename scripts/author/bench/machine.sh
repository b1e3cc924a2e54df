#!/bin/sh
# Usage: machine.sh COMPILER FLAGS [PEER...]. Describes this Linux machine, as a table of results.
set -eu

row() {
    printf '%s\t%s\n' "$1" "${2:-not installed}"
}

cpuField() {
    LC_ALL=C lscpu | sed -n "s/^ *$1: *//p" | head -n 1
}

libevVersion() {
    printf '#include <ev.h>\nEV_VERSION_MAJOR EV_VERSION_MINOR\n' | $1 -E -P - 2>/dev/null |
        sed -n '$s/^\([0-9][0-9]*\) /\1./p'
}

redisVersion() {
    "$1" --version 2>/dev/null | sed 's/ server v=\([^ ]*\).* malloc=\([^ ]*\).*/ \1, \2/'
}

hypervisor=$(cpuField 'Hypervisor vendor')
memory=$(awk '/^MemTotal/ { printf "%.0f GiB", $2 / 1048576 }' /proc/meminfo)

row '# machine' 'The machine'
row Part Description
row Processor "$(cpuField 'Model name'), $(nproc) cores${hypervisor:+, in a $hypervisor virtual machine}"
row Memory "$memory"
row 'File system' "$(df -PT build | awk 'NR == 2 { print $2 }')"
row System "$(uname -sr | cut -d- -f1) on $(uname -m), $(getconf GNU_LIBC_VERSION 2>/dev/null || echo 'not glibc')"
row Compiler "$($1 --version | head -n 1), $2"
row libev "$(libevVersion "$1")"
row redis-server "$(redisVersion redis-server)"
shift 2
for peer; do
    version=$(redisVersion "$peer")
    row Peer "${version:-another stage 06}"
done
echo
