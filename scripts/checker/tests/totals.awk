# Passes verdicts through, and adds the line of totals that `make test` reads.
{ print; count[substr($0, 1, 4)]++ }
END {
    printf "%d passed, %d failed, %d skipped\n", count["ok  "], count["FAIL"], count["skip"]
    exit count["FAIL"] > 0 || count["ok  "] == 0
}
