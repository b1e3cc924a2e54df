# Passes verdicts through, and ends them with the one line of totals that `make test` reads.
!/^[0-9]+ passed, / { print; fflush(); count[substr($0, 1, 4)]++ }
END {
    printf "%d passed, %d failed", count["ok  "], count["FAIL"]
    print count["skip"] ? ", " count["skip"] " skipped" : ""
    exit count["FAIL"] > 0 || count["ok  "] == 0
}
