# Checks against outside programs, so not part of `make test`.
COMMANDS += test-interop test-replication test-syscalls

# Debian's python3-redis is installed for the system's interpreter, which may not be first in PATH.
INTEROP_PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
RUN_INTEROP = $(INTEROP_PYTHON) scripts/interop/run.py

## make test-interop [SEEDS=1-500]: compare stage 06 with Redis 7.0, and try real clients on it
test-interop: stage-06-redis-loop
	@SEEDS='$(SEEDS)' $(RUN_INTEROP) test_commands test_malformed test_blocking test_aof \
	    test_clients

## make test-replication [SEEDS=7]: try snapshots and replicas against Redis 7.0, and kill things
test-replication: stage-06-redis-loop
	@SEEDS='$(SEEDS)' $(RUN_INTEROP) \
	    $(or $(ONLY),test_snapshots test_replication test_deaths test_links)

## make test-syscalls: check with strace what no client sees, such as the fsync before a reply
test-syscalls: all
	@$(RUN_INTEROP) test_syscalls test_underneath
