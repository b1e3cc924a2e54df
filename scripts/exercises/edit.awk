# With common/hunk.awk, applies a file of edits. README.md describes their format.
/^#/ || /^$/ { next }
/^@@ / { applyHunk(); file = $2; hunkLine = FNR; next }
!file || !/^[-+ ]/ || /^ \.\.\.$/ { hunkLine = FNR; stop("expected @@ FILE, then lines of a diff") }
{ addLine(substr($0, 1, 1), substr($0, 2)) }
END { if (!stopped) applyHunk() }
