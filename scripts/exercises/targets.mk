# Working copies, hints and grading. README.md here says how an exercise is made.
COMMANDS += exercises
COMMANDS_WITH_ARGUMENT += exercise hint grade solution
GRADER := build/exercise-checker build/supervise build/sanitizers

comma := ,
ONLY_EXERCISES = $(subst $(comma), ,$(ONLY))

exercises exercise hint grade solution:
	@$(WITH_MAKE) $(PIPEABLE) sh scripts/exercises/student.sh $@ $(ARGUMENT)
grade: $(GRADER)

EXERCISE_CHECKS := scripts/exercises/marks.c $(wildcard 0*/exercises/*/checks.c 0*/exercises/*/tests/*.c)
$(EXERCISE_CHECKS:%.c=build/checker-objects/%.o): scripts/exercises/marks.h
build/exercise-checker: $(CHECKER) $(EXERCISE_CHECKS) build/flags
	@echo "Building the grader" >&2
	@$(linkChecker)

build/sanitizers: scripts/exercises/sanitizers.sh build/flags build/limits
	@sh $< $(CC) >$@.$$$$ && mv $@.$$$$ $@

# Whether a sanitized program can start also depends on the kernel, and on the user's limits.
build/limits: FORCE
	@mkdir -p build
	@limits=$$(uname -r; ulimit -a); echo "$$limits" | cmp -s - $@ || \
	    { rm -f build/sanitizers; echo "$$limits" >$@; }
