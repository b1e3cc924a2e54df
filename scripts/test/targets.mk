# A suite is a target that prints "N passed, N failed" last. To join `make test`, a tool adds it
# to COMMANDS and TEST_SUITES, and adds whatever it has to compile to TEST_BUILDS.
COMMANDS += test test-builds

## make test: run all tests
test:
	@$(MAKE) -s -j4 test-builds
	@MAKE='$(MAKE)' sh scripts/test/run.sh $(TEST_SUITES)

test-builds: all
	@$(MAKE) build/flags $(TEST_BUILDS)

COMMANDS += test-make
TEST_SUITES += test-make
test-make:
	@sh scripts/test/make_commands.sh
