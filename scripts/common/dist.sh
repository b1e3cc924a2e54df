#!/bin/sh
# Usage: dist.sh NAME [PATTERN]. Packs the sources into NAME.tar.gz, under a folder of that name,
# leaving out the paths that match the extended regular expression PATTERN.
set -e
. scripts/common/shell.sh
makeScratch
name=${1##*/}

sh scripts/common/sources.sh | grep -Ev "${2:-^$}" | sh scripts/common/copy.sh "$scratch/$name"
tar -czf "$1.tar.gz" -C "$scratch" "$name"
echo "Wrote $1.tar.gz"
