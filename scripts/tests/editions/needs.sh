#!/bin/sh
# Stops before minutes of building if the tests could not run. $1 is the Python to use.
need() {
    packages=$1
    shift
    "$@" >/dev/null 2>&1 || { echo "The editions' tests lack a tool: apt install $packages" >&2; exit 1; }
}

need npm command -v npm
need chromium command -v "${CHROMIUM:-/usr/bin/chromium}"
need default-jre-headless command -v java
need epubcheck test -f /usr/share/java/epubcheck.jar
need 'python3-fitz python3-lxml python3-pil' "$1" -c 'import fitz, lxml, PIL'
