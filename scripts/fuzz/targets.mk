# Needs clang and its libFuzzer. What a run learns stays in build/fuzz, and the next goes on from it.
include scripts/redis-tests/parts.mk

FUZZ_TARGETS := parser replay snapshot
FUZZ_CC ?= clang
SECONDS ?= 60

build/fuzz/%: scripts/fuzz/%.c $(wildcard $(addprefix 06-redis-loop/tests/redis/,drivers.* pieces.*)) \
    $(REDIS_PARTS)
	@echo "Building $@"
	@mkdir -p $(@D)
	@$(FUZZ_CC) -std=gnu11 -Wall -Wextra -pthread -O1 -g -fsanitize=fuzzer,address,undefined \
	    -fno-sanitize-recover=all -o $@ $(filter %.c,$^)

COMMANDS += fuzz
fuzz: $(FUZZ_TARGETS:%=build/fuzz/%)
	@sh scripts/fuzz/run.sh '$(SECONDS)' $^
