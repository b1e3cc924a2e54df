COMMANDS += dist

## make dist: pack the sources into a tarball
dist:
	@sh scripts/dist/dist.sh build-the-redis-event-loop
