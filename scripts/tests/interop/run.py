"""Runs the named test modules, or single tests, and ends as every suite here does."""
import sys
import unittest

from newer import excused


def main() -> int:
    suite = unittest.defaultTestLoader.loadTestsFromNames(sys.argv[1:])
    result = unittest.TextTestRunner(stream=sys.stdout, descriptions=False, verbosity=2).run(suite)
    failed = len({test.id().split()[0] for test, _ in result.failures + result.errors})
    if excused:
        print("Where this server is not like Redis 7.0, and how often that came up:")
    for why, count in excused.most_common():
        print(f"{count:8}  {why}")
    skipped = len(result.skipped)
    print(f"{result.testsRun - failed - skipped} passed, {failed} failed"
          + f", {skipped} skipped" * bool(skipped))
    return 0 if result.wasSuccessful() else 1


if __name__ == "__main__":
    sys.exit(main())
