# Needs hiredis (Debian's libhiredis-dev) and redis-server, so it is not part of `make test`.
include scripts/common/targets.mk
COMMANDS += test-hiredis

test-hiredis: build/flags
	@command -v redis-server >/dev/null || { echo "test-hiredis needs redis-server." >&2; exit 1; }
	@echo '#include <hiredis/hiredis.h>' | $(CC) $(CPPFLAGS) -E - >/dev/null 2>&1 || \
	    { echo "test-hiredis needs hiredis's headers (libhiredis-dev)." >&2; exit 1; }
	@$(MAKE) -s -C 06-redis-loop libae.a
	@$(COMPILE_TOOL) $(SANITIZERS) -I06-redis-loop/ae -o build/test-hiredis \
	    scripts/hiredis/adapter.c $(COMMON_SOURCES) 06-redis-loop/libae.a -lhiredis $(LDLIBS)
	@build/test-hiredis
