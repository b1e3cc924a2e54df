# Checks against outside programs, so not part of `make test`.
COMMANDS += test-interop test-replication test-syscalls

# Debian's python3-redis is installed for the system's interpreter, which may not be first in PATH.
INTEROP_PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
RUN_INTEROP = $(INTEROP_PYTHON) scripts/interop/run.py

test-interop: stage-06-redis-loop
	@SEEDS='$(SEEDS)' $(RUN_INTEROP) test_commands test_malformed test_blocking test_aof \
	    test_clients

test-replication: stage-06-redis-loop
	@SEEDS='$(SEEDS)' $(RUN_INTEROP) \
	    $(or $(ONLY),test_snapshots test_replication test_deaths test_links)

test-syscalls: all
	@$(RUN_INTEROP) test_syscalls test_underneath
