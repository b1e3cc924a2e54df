# Unit tests of ae/. The tests are in each stage's tests/ae, and this folder has what runs them.
LOOP_SUITES := test-loop-04 test-loop-05 test-loop-06
COMMANDS += $(LOOP_SUITES) test-libae
COMMANDS_WITH_ARGUMENT += test-loop
TEST_SUITES += $(LOOP_SUITES) test-libae

test-loop:
	@$(PIPEABLE) sh scripts/loop-tests/run.sh $(STAGE) '$(AE)' $(ONLY)

$(LOOP_SUITES): test-loop-%:
	@sh scripts/loop-tests/run.sh $(filter $*-%,$(STAGES))

test-libae:
	@$(WITH_MAKE) sh scripts/loop-tests/libae.sh 06-redis-loop
