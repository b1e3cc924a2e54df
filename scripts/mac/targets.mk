COMMANDS += test-mac

## make test-mac: run the tests and the exercises on Linux, made to behave like a Mac
test-mac:
	@$(WITH_MAKE) sh scripts/mac/simulate.sh sh -c '"$$MAKE" test && "$$MAKE" test-exercises test-next MISTAKES=0'
