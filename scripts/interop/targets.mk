# Checks against outside programs, so not part of `make test`.
COMMANDS += test-interop test-replication test-syscalls

# Debian's python3-redis is installed for the system's interpreter, which may not be first in PATH.
INTEROP_PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
RUN_INTEROP = SEEDS='$(SEEDS)' REDIS='$(REDIS)' $(INTEROP_PYTHON) scripts/interop/run.py

## make test-interop [REDIS=path] [SEEDS=1-500]: compare stage 06 with Redis, and try real clients
test-interop: stage-06-redis-loop
	@$(RUN_INTEROP) $(or $(ONLY),test_commands test_malformed test_blocking test_aof test_clients)

## make test-replication [REDIS=path]: try snapshots and replicas against Redis, and kill things
test-replication: stage-06-redis-loop
	@$(RUN_INTEROP) $(or $(ONLY),test_snapshots test_replication test_deaths test_links)

## make test-syscalls: check with strace what no client sees, such as the fsync before a reply
test-syscalls: all
	@$(RUN_INTEROP) $(or $(ONLY),test_syscalls test_underneath)
