# The hand-out, and grading a class: see docs/teaching.md and docs/grading.md.
COMMANDS += handout grades grades-python bench-grades

handout:
	@sh scripts/teacher/handout.sh build-the-redis-event-loop-handout

GRADES_PYTHON ?= python3
GRADE_CLASS = $(GRADES_PYTHON) -B -X utf8 scripts/teacher/grades/grades.py
grades bench-grades: grades-python $(GRADER) \
    $(if $(findstring build-,$(ONLY)),build/checker $(filter step-tests-%,$(COMMANDS)))

grades-python:
	@$(GRADES_PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 9))' 2>/dev/null || \
	    { echo "Grading a class needs Python 3.9 or later, as $(GRADES_PYTHON)." >&2; exit 1; }

grades:
	@$(WITH_MAKE) $(PIPEABLE) $(GRADE_CLASS) $(ONLY_EXERCISES)

bench-grades:
	@$(WITH_MAKE) GRADE_CLASS='$(GRADE_CLASS)' sh scripts/teacher/bench.sh $(ONLY_EXERCISES)
