# `make test`: the suites that need nothing installed. Each is a target that prints
# "N passed, N failed" last. The longest is first, so that it starts first.
STAGE_SUITES := $(addprefix test-stage-,$(BUILDABLE))
EDGE_SUITE := $(if $(filter 03-epoll,$(BUILDABLE)),test-stage-03-edge)
LOOP_SUITES := test-loop-04 test-loop-05 test-loop-06
# To stay quick, `make test` takes one pairing for each portable backend. CI adds the other two.
BACKEND_COPIES := 04-reactor-poll 06-redis-loop-select
BACKEND_SUITES := $(addprefix test-stage-,$(BACKEND_COPIES))
OTHER_SUITES := test-stage-04-reactor-select test-stage-06-redis-loop-poll
TEST_SUITES := test-redis test-checker-usage $(STAGE_SUITES) $(EDGE_SUITE) \
    $(BACKEND_SUITES) test-kit test-load $(LOOP_SUITES) test-libae test-redis-parts test-make
COMMANDS += test test-builds test-part-6 $(TEST_SUITES) $(OTHER_SUITES)
COMMANDS += test-checker-faults fault-edits

REDIS_PART_TESTS := build/redis-part-tests$(if $(SANITIZERS),-sanitize-$(SANITIZE))

test:
	@$(WITH_MAKE) sh -c '"$$MAKE" -s -j4 test-builds'
	@$(WITH_MAKE) $(PIPEABLE) sh scripts/tests/run.sh $(TEST_SUITES)

test-builds: all build/checker
	@$(MAKE) $(GRADER) \
	    build/load build/test-load $(REDIS_PART_TESTS) \
	    $(BACKEND_COPIES:%=build/backends/%/server)

CHECK_STRICTLY = build/checker --strict --patience 20
$(STAGE_SUITES): test-stage-%: build/checker stage-%
	@$(CHECK_STRICTLY) $(call selectFlag,$*,$(BACKEND)) $(call stageNumber,$*) $*/server

test-stage-03-edge: build/checker stage-03-epoll
	@$(CHECK_STRICTLY) 3 03-epoll/server --edge

backendOf = $(lastword $(subst -, ,$(1)))
stageOf = $(patsubst %-$(call backendOf,$(1)),%,$(1))
$(BACKEND_SUITES) $(OTHER_SUITES): test-stage-%: build/checker build/backends/%/server
	@$(CHECK_STRICTLY) $(call selectFlag,$*,$(call backendOf,$*)) $(call stageNumber,$*) \
	    build/backends/$*/server

# DEBUG=1 only because it compiles faster.
build/backends/%/server: FORCE
	@sh scripts/tests/copy-stage.sh $(call stageOf,$*) $(@D)
	@$(MAKE) -s -C $(@D) DEBUG=1 BACKEND=$(call backendOf,$*)

# Only the checks of part 6's page. test-redis runs them among the rest.
test-part-6: build/checker stage-06-redis-loop
	@build/checker --strict --demand --patience 20 --only "$$(sed -n 's|copy/||g; s/^checks //p' \
	    docs/diffs/06-part-6.md | xargs | tr ' ' ,)" 6 06-redis-loop/server

# Not in `make test`: it tests the checker, not the stages, and builds a server for each fault.
test-checker-faults: build/checker $(filter step-tests-%,$(COMMANDS))
	@$(WITH_MAKE) sh scripts/tests/faults/faults.sh $(subst $(comma), ,$(ONLY))

fault-edits:
	@awk -f scripts/tests/faults/plant.awk scripts/tests/faults/*.txt

test-checker-usage: build/checker stage-05-timers stage-06-redis-loop
	@sh scripts/tests/commands/checker.sh

$(LOOP_SUITES): test-loop-%:
	@sh scripts/reader/loop-tests/run.sh $(filter $*-%,$(STAGES))

test-libae:
	@$(WITH_MAKE) sh scripts/tests/libae.sh 06-redis-loop

test-redis-parts: $(REDIS_PART_TESTS)
	@$(REDIS_PART_TESTS) $(ONLY)

$(REDIS_PART_TESTS): $(wildcard 06-redis-loop/tests/redis/*.[ch]) $(REDIS_PARTS) $(RUNNER) \
    scripts/common/text.c build/flags
	@echo "Building the tests of Redis's parts"
	@$(call link,-O0 $(SANITIZERS))

test-load: build/load build/test-load stage-01-blocking stage-05-timers
	@build/test-load

build/test-load: $(wildcard scripts/tests/load/*) $(LOAD) build/flags
	@$(call link)

test-kit: $(GRADER)
	@$(WITH_MAKE) sh scripts/tests/exercises/commands.sh

test-make:
	@$(WITH_MAKE) sh scripts/tests/commands/make.sh
