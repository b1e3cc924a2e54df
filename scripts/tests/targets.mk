# The suites that are too slow for `make test`, or need packages. .ci/run installs and runs them.
include scripts/tests/suites.mk
COMMANDS += docs-test charts-test test-steps test-next test-exercises test-released test-upgrade test-class
COMMANDS += bench-steps test-second
COMMANDS += test-interop test-replication test-syscalls test-hiredis test-mac test-cross fuzz
COMMANDS += test-viewer bench-viewer test-editions test-site editions-test-tools

# Tests read what make, the compiler and other tools print.
test-%: export LC_ALL = C

docs-test charts-test:
	@$(WITH_BOOK_MODULES) $(BOOK_PYTHON) -m unittest discover -s scripts/tests/book

test-steps: build/checker build/supervise build/sanitizers $(filter step-tests-%,$(COMMANDS))
	@$(WITH_MAKE) $(WITH_BOOK_MODULES) $(BOOK_PYTHON) scripts/tests/steps/prove.py $(PAGE)

test-upgrade: build/checker build/supervise build/sanitizers $(filter step-tests-%,$(COMMANDS))
	@$(WITH_MAKE) $(WITH_BOOK_MODULES):scripts/author/recorder $(BOOK_PYTHON) scripts/tests/steps/upgrade.py $(PLACES)

bench-steps:
	@$(WITH_BOOK_MODULES) MAKEFLAGS= $(BOOK_PYTHON) scripts/tests/steps/bench.py '$(or $(BOOK),.)' $(STEPS)

test-second: build/checker build/supervise
	@$(WITH_MAKE) sh scripts/tests/second/walk.sh $(ONLY)

test-next:
	@$(WITH_MAKE) sh scripts/tests/commands/steps.sh

test-exercises: $(GRADER)
	@$(WITH_MAKE) sh scripts/tests/exercises/exercises.sh $(ONLY_EXERCISES)

test-released: $(GRADER)
	@$(WITH_MAKE) sh scripts/tests/exercises/released.sh $(ONLY_EXERCISES)

test-class: $(GRADER)
	@$(WITH_MAKE) sh scripts/tests/exercises/class.sh $(ONLY)
	@$(if $(ONLY),,$(WITH_MAKE) python3 -B scripts/tests/exercises/test_build_path.py)

INTEROP_PYTHON ?= $(DEBIAN_PYTHON)
RUN_INTEROP = SEEDS='$(SEEDS)' REDIS='$(REDIS)' PYTHONPATH='$(CURDIR)/scripts/author/recorder' \
    $(INTEROP_PYTHON) scripts/tests/interop/run.py
test-interop: stage-06-redis-loop
	@$(RUN_INTEROP) $(or $(ONLY),test_commands test_malformed test_blocking test_aof test_clients)

test-replication: stage-06-redis-loop
	@$(RUN_INTEROP) $(or $(ONLY),test_snapshots test_replication test_deaths)

test-syscalls: all
	@$(RUN_INTEROP) $(or $(ONLY),test_syscalls test_underneath)

test-hiredis: scripts/tests/hiredis/adapter.c $(COMMON) 06-redis-loop/libae.a build/flags
	@command -v redis-server >/dev/null || { echo "test-hiredis needs redis-server." >&2; exit 1; }
	@echo '#include <hiredis/hiredis.h>' | $(CC) $(CPPFLAGS) -E - >/dev/null 2>&1 || \
	    { echo "test-hiredis needs hiredis's headers (libhiredis-dev)." >&2; exit 1; }
	@$(COMPILE_TOOL) $(SANITIZERS) -I06-redis-loop/ae -o build/test-hiredis $(filter %.c %.a,$^) \
	    -lhiredis $(LDLIBS)
	@build/test-hiredis

test-mac:
	@$(WITH_MAKE) sh scripts/tests/mac/simulate.sh sh -c '"$$MAKE" test && "$$MAKE" test-exercises test-next MISTAKES=0'

test-cross: build/checker
	@$(WITH_MAKE) sh scripts/tests/cross/run.sh arm-linux-gnueabihf qemu-arm
	@$(WITH_MAKE) sh scripts/tests/cross/run.sh s390x-linux-gnu qemu-s390x

# What a run learns stays in build/fuzz, and the next goes on from it.
FUZZ_CC ?= clang
SECONDS ?= 60
fuzz: $(addprefix build/fuzz/,parser replay snapshot)
	@sh scripts/tests/fuzz/run.sh '$(SECONDS)' $^

build/fuzz/%: scripts/tests/fuzz/%.c $(wildcard $(addprefix 06-redis-loop/tests/redis/,drivers.* pieces.*)) \
    $(REDIS_PARTS)
	@echo "Building $@"
	@mkdir -p $(@D)
	@$(FUZZ_CC) -std=gnu11 -Wall -Wextra -pthread -O1 -g -fsanitize=fuzzer,address,undefined \
	    -fno-sanitize-recover=all -o $@ $(filter %.c,$^)

test-viewer: $(RECORDED_STAGES) web-tools
	@$(MAKE) -s build/viewer/index.html build/feeder
	@$(RECORD) check
	@$(WITH_MAKE) node --test --test-concurrency=2 scripts/tests/viewer/*.test.mjs

bench-viewer: $(RECORDED_STAGES) web-tools
	@$(MAKE) -s build/viewer/index.html build/feeder
	@node scripts/tests/viewer/bench.mjs

test-editions: editions-test-tools publish web-tools
	@node --test scripts/tests/editions/site.mjs
	@$(WITH_BOOK_MODULES):scripts/tests/book $(EDITIONS_PYTHON) -m unittest discover -s scripts/tests/editions

test-site: editions-test-tools site web-tools
	@node --test scripts/tests/editions/site.mjs

editions-test-tools:
	@sh scripts/author/needs.sh test-editions $(EDITIONS_PYTHON)
