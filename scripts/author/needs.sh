#!/bin/sh
# Usage: needs.sh TARGET PYTHON. Names the Debian packages that a make target lacks, before it
# spends minutes on finding out.
python=$2
missing=

# need PACKAGE COMMAND...
need() {
    package=$1
    shift
    "$@" >/dev/null 2>&1 || missing="$missing $package"
}

need python3-markdown-it "$python" -c 'import markdown_it'
case $1 in site | epub | pdf | publish) need python3-pygments "$python" -c 'import pygments' ;; esac
case $1 in epub | pdf | publish) need librsvg2-bin command -v rsvg-convert ;; esac
case $1 in epub | publish) need pandoc command -v pandoc ;; esac
case $1 in pdf | publish) need weasyprint command -v weasyprint ;; esac
case $1 in
site | publish) # Debian keeps the theme where only MkDocs looks.
    need mkdocs-material "$python" -c 'import mkdocs.utils; mkdocs.utils.get_theme_dir("material")' ;;
test-editions)
    need npm command -v npm
    need chromium command -v "${CHROMIUM:-/usr/bin/chromium}"
    need default-jre-headless command -v java
    need epubcheck test -f /usr/share/java/epubcheck.jar
    need 'python3-fitz python3-lxml python3-pil' "$python" -c 'import fitz, lxml, PIL' ;;
esac
[ -z "$missing" ] || { echo "make $1 lacks a tool: apt install$missing" >&2; exit 1; }
