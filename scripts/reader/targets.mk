# The checker, the build path, the viewer and the load generator.
COMMANDS += next watch show compare catch-up steps test-redis viewer load
COMMANDS_WITH_ARGUMENT += check start back step test-loop view

CHECKER := $(wildcard scripts/reader/checker/*.[ch] scripts/reader/checker/*/*.c) \
    $(sort $(RUNNER) $(COMMON))
build/checker: $(CHECKER) build/flags
	@echo "Building the checker" >&2
	@$(linkChecker)

# A reader waits for this before their first verdict, so a make of its own compiles several files
# at once. The grader links the same objects.
checkerObjects = $(patsubst %.c,build/checker-objects/%.o,$(filter %.c,$^))
linkChecker = $(WITH_MAKE) sh -c '"$$MAKE" -s -j4 "$$@"' sh $(checkerObjects) && \
    $(COMPILE_TOOL) -o $@.$$$$ $(checkerObjects) $(LDLIBS) && mv $@.$$$$ $@
build/checker-objects/%.o: %.c $(filter %.h,$(CHECKER)) build/flags
	@mkdir -p $(@D)
	@$(COMPILE_TOOL) -O0 -c -o $@.$$$$ $< && mv $@.$$$$ $@

build/supervise: scripts/reader/supervise.c $(COMMON) build/flags
	@$(call link,-O0)

# Stages before 04 have no backends, so BACKEND=select means nothing to them.
stageNumber = $(patsubst 0%,%,$(call numberOf,$(1)))
selectFlag = $(if $(filter select,$(2)),$(if $(filter 04-% 05-% 06-%,$(1)),--select))

check: build/checker
	@$(if $(SERVER),,$(MAKE) -s -C $(STAGE))
	@$(PIPEABLE) build/checker $(if $(ONLY),--only $(ONLY)) $(CHECK_FLAGS) \
	    $(if $(SERVER),$(if $(filter select,$(BACKEND)),--select),$(call selectFlag,$(STAGE),$(BACKEND))) \
	    $(call stageNumber,$(STAGE)) $(or $(SERVER),$(STAGE)/server)

# All that speaks RESP: the checks of the stage and of its steps, and the groups of tests.
test-redis: build/checker $(if $(SERVER),,stage-06-redis-loop)
	@$(PIPEABLE) build/checker --strict --demand --patience 20 --jobs 3 $(CHECK_FLAGS) \
	    --only '$(or $(strip $(ONLY)),redis-* */*)' 6 $(or $(SERVER),06-redis-loop/server)

test-loop:
	@$(PIPEABLE) sh scripts/reader/loop-tests/run.sh $(STAGE) '$(AE)' $(ONLY)

start next watch: build/checker build/supervise $(if $(SERVER),,build/sanitizers)
start next back show compare catch-up steps step:
	@$(WITH_MAKE) $(PIPEABLE) sh scripts/reader/steps/commands.sh $@ $(ARGUMENT)
watch:
	@$(WITH_MAKE) exec sh scripts/reader/steps/commands.sh $@

# A stage's loop tests, compiled once, so that a step has only the reader's ae/ to compile.
# memory.c is left out: it looks inside the loop, which is the reader's to design.
STEP_TESTS := $(RUNNER) $(wildcard scripts/reader/loop-tests/*.[ch]) scripts/reader/steps/unwritten.c
define STEP_TESTS_OF
COMMANDS += step-tests-$(1)
step-tests-$(1): $$(patsubst %.c,build/step-tests/$(1)/%.o,$$(filter %.c,$$(STEP_TESTS)) \
    $$(filter-out %/memory.c,$$(wildcard $(1)/tests/ae/*.c)))
build/step-tests/$(1)/%.o: %.c $$(filter %.h,$$(STEP_TESTS)) $(1)/ae/ae.h build/flags
	@mkdir -p $$(@D)
	@$$(COMPILE_TOOL) -O0 -I$(1)/ae -Iscripts/reader/loop-tests -c -o $$@.$$$$$$$$ $$< && \
	    mv $$@.$$$$$$$$ $$@
endef
$(foreach stage,$(filter-out 01-% 02-% 03-%,$(STAGES)),$(eval $(call STEP_TESTS_OF,$(stage))))

viewer: build/viewer/index.html
	@echo "Open build/viewer/index.html in a browser"

build/viewer/index.html: FORCE
	@mkdir -p $(@D)
	@LC_ALL=C sh scripts/reader/viewer/bundle.sh >$@.$$$$ && mv $@.$$$$ $@

# A make of its own does the building, since to a stage's Makefile FLAGS means the compiler's.
# SERVER= needs no stage, and then is not given --trace.
VIEW_PORT ?= 8090
VIEWED_STAGE = $(if $(SERVER),$(if $(ARGUMENT),$(STAGE)),$(STAGE))
view:
	@$(WITH_MAKE) sh -c '"$$MAKE" -s $(if $(SERVER),,stage-$(STAGE)) build/viewer/index.html build/feeder'
	@exec build/feeder $(VIEW_PORT) build/viewer/index.html $(or $(SERVER),$(STAGE)/server) \
	    $(if $(filter-out 01-% 02-%,$(VIEWED_STAGE)),--trace) $(FLAGS)

06-redis-loop/libae.a: FORCE
	@$(MAKE) -s -C 06-redis-loop libae.a

build/feeder: $(wildcard scripts/reader/viewer/feeder/*.[ch]) 06-redis-loop/libae.a build/flags \
    $(wildcard $(addprefix scripts/common/,calls.* inspect.* stats.* text.*))
	@$(call link,$(SANITIZERS) -I06-redis-loop/ae)

load: build/load
	@echo "Start a server, then try: build/load --help"

# The benchmarks link this too: all of the load generator but its command line.
LOAD := $(filter-out %/main.c %/options.c,$(wildcard scripts/reader/load/*.[ch])) $(COMMON)
build/load: $(wildcard scripts/reader/load/*.[ch]) $(COMMON) build/flags
	@$(call link)
