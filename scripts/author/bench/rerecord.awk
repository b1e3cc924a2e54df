# Usage: awk -f rerecord.awk NEW OLD. Prints OLD, with NEW's tables in place of their namesakes.
# Those that have none come last.
BEGIN { RS = ""; ORS = "\n\n" }
NR == FNR { fresh[$2] = $0; next }
{ print (($2 in fresh) ? fresh[$2] : $0); delete fresh[$2] }
END { for (name in fresh) print fresh[name] }
