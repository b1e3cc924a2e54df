COMMANDS += test-mac

test-mac:
	@$(WITH_MAKE) sh scripts/mac/simulate.sh sh -c '"$$MAKE" test && "$$MAKE" test-exercises test-next MISTAKES=0'
