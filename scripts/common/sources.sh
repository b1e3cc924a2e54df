#!/bin/sh
# Lists the project's own files, one a line: nothing built, and nothing of a reader's.
# It does not ask git, so that it works in an unpacked tarball too.
find README.md LICENSE Makefile .ci .vscode .clang-format .clang-tidy .flake8 .git?* \
    0[1-6]-* docs scripts \
    \( -name build -o -name __pycache__ -o -name node_modules -o -name .mypy_cache \
    -o -name '*.dSYM' \) -prune -o -type f ! -name server ! -name '*.[ao]' ! -name appendonly.aof \
    ! -name snapshot.rdb ! -name '*.tmp-*' ! -name .DS_Store ! -name '*~' ! -name '*.swp' -print | LC_ALL=C sort
