#!/bin/sh
# Usage: class.sh [TEST]. Runs test_class.py in the toy book.
. scripts/tests/exercises/toy.sh
makeBook
TOY_MAKE="${MAKE:-make} -s $toolsAsBuilt" python3 -B "$top/scripts/tests/exercises/test_class.py" ${1:+-k "$1"}
