include scripts/common/targets.mk

# Another tool can build a checker with more checks by adding its files to CHECKER_SOURCES.
CHECKER_SOURCES := $(wildcard scripts/checker/*.c scripts/checker/checks/*.c) $(COMMON_SOURCES)
CHECKER_HEADERS := $(wildcard scripts/checker/*.h) $(COMMON_HEADERS)

# Unoptimised, because it spends its time waiting, and compiles faster so.
build/checker: $(CHECKER_SOURCES) $(CHECKER_HEADERS) build/flags
	@echo "Building the checker"
	@$(COMPILE_TOOL) -O0 -o $@ $(CHECKER_SOURCES) $(LDLIBS)

include scripts/checker/tests/servers.mk

# Stages before 04 have no backends, so BACKEND=select means nothing to them.
stageNumber = $(patsubst 0%,%,$(call numberOf,$(1)))
selectFlag = $(if $(filter select,$(2)),$(if $(filter 04-% 05-% 06-%,$(1)),--select))

COMMANDS_WITH_ARGUMENT += check
check: build/checker
	@$(if $(SERVER),,$(MAKE) -s -C $(STAGE))
	@$(PIPEABLE) build/checker $(if $(ONLY),--only $(ONLY)) $(CHECK_FLAGS) \
	    $(if $(SERVER),$(if $(filter select,$(BACKEND)),--select),$(call selectFlag,$(STAGE),$(BACKEND))) \
	    $(call stageNumber,$(STAGE)) $(or $(SERVER),$(STAGE)/server)

# Each stage as it is built, 03 edge-triggered too, and 04 and 06 on the portable backends.
# To stay quick, `make test` takes one pairing for each backend. CI adds the other two.
CHECK_STRICTLY = build/checker --strict --patience 20
STAGE_SUITES := $(addprefix test-stage-,$(BUILDABLE))
EDGE_SUITE := $(if $(filter 03-epoll,$(BUILDABLE)),test-stage-03-edge)
BACKEND_COPIES := 04-reactor-poll 06-redis-loop-select
OTHER_SUITES := test-stage-04-reactor-select test-stage-06-redis-loop-poll
BACKEND_SUITES := $(addprefix test-stage-,$(BACKEND_COPIES))
backendOf = $(lastword $(subst -, ,$(1)))
stageOf = $(patsubst %-$(call backendOf,$(1)),%,$(1))

$(STAGE_SUITES): test-stage-%: build/checker stage-%
	@$(CHECK_STRICTLY) $(call selectFlag,$*,$(BACKEND)) $(call stageNumber,$*) $*/server

test-stage-03-edge: build/checker stage-03-epoll
	@$(CHECK_STRICTLY) 3 03-epoll/server --edge

$(BACKEND_SUITES) $(OTHER_SUITES): test-stage-%: build/checker build/backends/%/server
	@$(CHECK_STRICTLY) $(call selectFlag,$*,$(call backendOf,$*)) $(call stageNumber,$*) \
	    build/backends/$*/server

# DEBUG=1 only because it compiles faster.
build/backends/%/server: FORCE
	@sh scripts/checker/tests/copy-sources.sh $(call stageOf,$*) $(@D)
	@$(MAKE) -s -C $(@D) DEBUG=1 BACKEND=$(call backendOf,$*)

test-checker-faults: build/checker $(FAULTY_SERVERS)
	@sh scripts/checker/tests/faults.sh

test-checker-usage: build/checker $(FAULTY_SERVERS) stage-06-redis-loop
	@sh scripts/checker/tests/usage.sh

CHECKER_SUITES := test-checker-faults test-checker-usage $(STAGE_SUITES) $(EDGE_SUITE) $(BACKEND_SUITES)
COMMANDS += $(CHECKER_SUITES) $(OTHER_SUITES)
TEST_SUITES += $(CHECKER_SUITES)
TEST_BUILDS += build/checker $(FAULTY_SERVERS) $(BACKEND_COPIES:%=build/backends/%/server)
