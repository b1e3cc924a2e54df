# The classroom kit. README.md here says how an exercise is made.
KIT := scripts/exercises

# The checker, with the exercises' own checks added. Each tool is renamed into place, so that a
# second grader never runs half of one.
EXERCISE_CHECKS := $(wildcard 0*/exercises/*/checks.c)
build/exercise-checker: $(CHECKER_SOURCES) $(CHECKER_HEADERS) $(EXERCISE_CHECKS) build/flags
	@echo "Building the grader" >&2
	@$(COMPILE_TOOL) -O0 -o $@.$$$$ $(CHECKER_SOURCES) $(EXERCISE_CHECKS) $(LDLIBS) && mv $@.$$$$ $@

build/supervise: $(KIT)/supervise.c $(COMMON_SOURCES) $(COMMON_HEADERS) build/flags
	@$(COMPILE_TOOL) -O0 -o $@.$$$$ $< $(COMMON_SOURCES) $(LDLIBS) && mv $@.$$$$ $@

build/gather: $(wildcard $(KIT)/gather/*.[ch]) build/flags
	@$(COMPILE_TOOL) $(SANITIZERS) -o $@.$$$$ $(filter %.c,$^) $(LDLIBS) && mv $@.$$$$ $@

# Whether a sanitized program can start also depends on the kernel, and on the user's limits.
build/limits: FORCE
	@mkdir -p build
	@limits=$$(uname -r; ulimit -a); echo "$$limits" | cmp -s - $@ || \
	    { rm -f build/sanitizers; echo "$$limits" >$@; }

build/sanitizers: $(KIT)/sanitizers.sh build/flags build/limits
	@sh $< $(CC) >$@.$$$$ && mv $@.$$$$ $@

GRADER := build/exercise-checker build/supervise build/sanitizers
comma := ,
ONLY_EXERCISES = $(subst $(comma), ,$(ONLY))

COMMANDS += exercises grades handout exercise-lists exercise-lists-check test-exercises test-kit
COMMANDS += exercise-edits test-released test-class bench-grades
COMMANDS_WITH_ARGUMENT += exercise hint grade solution
TEST_SUITES += test-kit
TEST_BUILDS += $(GRADER) build/gather

exercises exercise hint grade solution:
	@$(WITH_MAKE) $(PIPEABLE) sh $(KIT)/student.sh $@ $(ARGUMENT)

grade: $(GRADER) $(if $(filter 6.%,$(ARGUMENT)),build/redis-tests)

grades: $(GRADER) build/gather build/redis-tests
	@$(WITH_MAKE) $(PIPEABLE) sh $(KIT)/class/class.sh $(ONLY_EXERCISES)

handout:
	@sh $(KIT)/handout.sh build-the-redis-event-loop-handout

docs-generated: exercise-lists
exercise-lists:
	@sh $(KIT)/chapters.sh fill

docs-check: $(if $(PAGE),,exercise-lists-check)
exercise-lists-check:
	@sh $(KIT)/chapters.sh check

exercise-edits:
	@sh $(KIT)/edits.sh

test-exercises: $(GRADER) build/redis-tests
	@$(WITH_MAKE) sh $(KIT)/tests/exercises.sh $(ONLY_EXERCISES)

test-released: $(GRADER) build/redis-tests
	@$(WITH_MAKE) sh $(KIT)/tests/released.sh $(ONLY_EXERCISES)

test-kit: $(GRADER) build/gather
	@$(WITH_MAKE) sh $(KIT)/tests/commands.sh

test-class: $(GRADER) build/gather
	@$(WITH_MAKE) sh $(KIT)/tests/class.sh $(ONLY)

bench-grades: $(GRADER) build/gather build/redis-tests
	@$(WITH_MAKE) sh $(KIT)/bench.sh $(ONLY_EXERCISES)
