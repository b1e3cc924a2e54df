# A suite is a target that prints "N passed, N failed" last. To join `make test`, a tool adds it
# to COMMANDS and TEST_SUITES, and adds whatever it has to compile to TEST_BUILDS.
COMMANDS += test test-builds

# Tests read what make, the compiler and other tools print.
test-%: export LC_ALL = C

test:
	@$(WITH_MAKE) sh -c '"$$MAKE" -s -j4 test-builds'
	@$(WITH_MAKE) $(PIPEABLE) sh scripts/test/run.sh $(TEST_SUITES)

test-builds: all
	@$(MAKE) build/flags $(TEST_BUILDS)

COMMANDS += test-make
TEST_SUITES += test-make
test-make:
	@$(WITH_MAKE) sh scripts/test/make_commands.sh
