#!/bin/sh
# Usage: class.sh [TEST]. Runs test_class.py in the toy book.
# shellcheck source=scripts/exercises/tests/toy.sh
. scripts/exercises/tests/toy.sh
makeBook
TOY_MAKE="${MAKE:-make} -s $toolsAsBuilt" python3 -B "$top/$kit/tests/test_class.py" ${1:+-k "$1"}
