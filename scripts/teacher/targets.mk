# The hand-out, and grading a class: see docs/teaching.md and docs/grading.md.
COMMANDS += handout grades bench-grades

handout:
	@sh scripts/teacher/handout.sh build-the-redis-event-loop-handout

grades: $(GRADER) build/gather
	@$(WITH_MAKE) $(PIPEABLE) sh scripts/teacher/class/class.sh $(ONLY_EXERCISES)

bench-grades: $(GRADER) build/gather
	@$(WITH_MAKE) sh scripts/teacher/bench.sh $(ONLY_EXERCISES)

build/gather: $(wildcard scripts/teacher/gather/*.[ch]) build/flags
	@$(call link,$(SANITIZERS))
