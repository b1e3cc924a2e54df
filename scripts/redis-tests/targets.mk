# Tests of stage 06's Redis. Those in tests/ here drive a server from outside, and those in
# 06-redis-loop/tests/redis call its parts. $SEED gives the random ones another sequence.
include scripts/common/targets.mk scripts/redis-tests/parts.mk

RUNNER := $(wildcard scripts/runner/*.[ch])
# A grader can build the program with more tests by adding its files to these.
REDIS_TEST_SOURCES := $(sort $(wildcard scripts/redis-tests/*.c scripts/redis-tests/tests/*.c) \
    $(filter %.c,$(RUNNER)) $(COMMON_SOURCES))
REDIS_TEST_HEADERS := $(wildcard scripts/redis-tests/*.h) $(RUNNER) $(COMMON_HEADERS)

# Both unoptimised, because compiling takes longer than the tests' own work does.
build/redis-tests: $(REDIS_TEST_SOURCES) $(REDIS_TEST_HEADERS) build/flags
	@echo "Building the Redis tests"
	@$(COMPILE_TOOL) -O0 -o $@ $(REDIS_TEST_SOURCES) $(LDLIBS)

REDIS_PART_TESTS := build/redis-part-tests$(if $(SANITIZERS),-sanitize-$(SANITIZE))
$(REDIS_PART_TESTS): $(wildcard 06-redis-loop/tests/redis/*.[ch]) $(REDIS_PARTS) $(RUNNER) \
    scripts/common/text.c build/flags
	@echo "Building the tests of Redis's parts"
	@$(COMPILE_TOOL) -O0 $(SANITIZERS) -o $@ $(filter %.c,$^) $(LDLIBS)

test-redis: build/redis-tests $(if $(SERVER),,stage-06-redis-loop)
	@$(PIPEABLE) build/redis-tests $(or $(SERVER),06-redis-loop/server) $(ONLY)

test-redis-parts: $(REDIS_PART_TESTS)
	@$(REDIS_PART_TESTS) $(ONLY)

COMMANDS += test-redis test-redis-parts
# The first of these takes longest, so it starts first.
TEST_SUITES := test-redis $(TEST_SUITES) test-redis-parts
TEST_BUILDS += build/redis-tests $(REDIS_PART_TESTS)
