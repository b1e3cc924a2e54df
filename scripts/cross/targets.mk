# Stage 06 on other machines. Needs clang, qemu-user and Debian's cross libraries: see .ci/run.
COMMANDS += test-cross

test-cross: build/checker build/redis-tests
	@$(WITH_MAKE) sh scripts/cross/run.sh arm-linux-gnueabihf qemu-arm
	@$(WITH_MAKE) sh scripts/cross/run.sh s390x-linux-gnu qemu-s390x
