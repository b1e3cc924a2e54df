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

GRADER := build/exercise-checker build/supervise
# Under this name, `make -n` does not take a recipe for a call of make and run it.
WITH_MAKE = MAKE='$(MAKE)'

COMMANDS += exercises test-exercises
COMMANDS_WITH_ARGUMENT += exercise hint grade solution

## make exercises: list the exercises, and which you have passed
## make exercise 3.2: make a working copy in work/3.2 and show the task
## make hint 3.2: show one more hint
## make grade 3.2: build your copy and judge it
## make solution 3.2: show a solution and its reasoning
exercises exercise hint grade solution:
	@$(WITH_MAKE) sh $(KIT)/student.sh $@ $(ARGUMENT)

grade: $(GRADER)

comma := ,
test-exercises: $(GRADER)
	@$(WITH_MAKE) sh $(KIT)/tests/exercises.sh $(subst $(comma), ,$(ONLY))
