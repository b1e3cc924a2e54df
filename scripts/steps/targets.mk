# The build path. Its steps are the pages in docs/diffs, which these scripts read as they are.
COMMANDS += next compare catch-up steps test-steps test-next test-upgrade
COMMANDS_WITH_ARGUMENT += start step

## make start [4]: begin your own server in work/mine, from nothing or at a chapter
## make next [SERVER=./mine]: judge your server, and show the next step
## make compare: your code against the book's at this step
## make catch-up: take the book's code for this step, and keep yours aside
## make steps: list the steps, and which you have done
## make step 37: build the book's code after a step, and point ./run at it
start next compare catch-up steps step:
	@$(WITH_MAKE) $(PIPEABLE) sh scripts/steps/commands.sh $@ $(ARGUMENT)

# The checker, with the steps' own checks added.
STEP_CHECKS := $(wildcard scripts/steps/checks/*.c)
build/step-checker: $(CHECKER_SOURCES) $(CHECKER_HEADERS) $(wildcard scripts/steps/checks/*) build/flags
	@echo "Building the checker" >&2
	@$(COMPILE_TOOL) -O0 -o $@ $(CHECKER_SOURCES) $(STEP_CHECKS) $(LDLIBS)

# `make check 6` does not ask for part 6, so `make test` holds the stage to that page's checks.
COMMANDS += test-part-6
TEST_SUITES += test-part-6
TEST_BUILDS += build/step-checker
test-part-6: build/step-checker stage-06-redis-loop
	@build/step-checker --strict --demand --patience 20 --only "$$(sed -n 's|copy/||g; s/^checks //p' \
	    docs/diffs/06-part-6.md | xargs | tr ' ' ,)" 6 06-redis-loop/server

start next: build/step-checker build/supervise

# A stage's loop tests, compiled once, so that a step has only the reader's ae/ to compile.
# memory.c is left out: it looks inside the loop, which is the reader's to design.
STEP_TEST_SOURCES := $(wildcard scripts/runner/*.c scripts/loop-tests/*.c) scripts/steps/unwritten.c
define STEP_TESTS
COMMANDS += step-tests-$(1)
step-tests-$(1): $$(patsubst %.c,build/step-tests/$(1)/%.o,$$(STEP_TEST_SOURCES) \
    $$(filter-out %/memory.c,$$(wildcard $(1)/tests/ae/*.c)))
build/step-tests/$(1)/%.o: %.c $$(wildcard scripts/runner/*.h scripts/loop-tests/*.h) $(1)/ae/ae.h build/flags
	@mkdir -p $$(@D)
	@$$(COMPILE_TOOL) -O0 -I$(1)/ae -Iscripts/loop-tests -c -o $$@ $$<
endef
$(foreach stage,$(filter-out 01-% 02-% 03-%,$(STAGES)),$(eval $(call STEP_TESTS,$(stage))))

## make test-steps [PAGE=path]: prove each step of the build path
test-steps: build/step-checker build/supervise $(filter step-tests-%,$(COMMANDS))
	@$(WITH_MAKE) python3 scripts/book/prove.py $(PAGE)

test-next:
	@$(WITH_MAKE) sh scripts/steps/tests/commands.sh

## make test-upgrade [PLACES=all]: go on with copies that the released book made
test-upgrade: build/step-checker build/supervise $(filter step-tests-%,$(COMMANDS))
	@$(WITH_MAKE) PYTHONPATH=scripts/book python3 scripts/steps/tests/upgrade.py $(PLACES)
