COMMANDS += dist

dist:
	@sh scripts/dist/dist.sh build-the-redis-event-loop
