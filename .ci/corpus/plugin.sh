#!/usr/bin/env bash
# Judges the four general textbook algorithms on the galleries without holes, and refinement.
set -euo pipefail

mapfile -t galleries < <(python3 -c '
import json, sys
print(*(name for name in sys.argv[1:] if len(json.load(open(name))) == 1), sep="\n")
' "$SHARED"/corpus/galleries/*.json)

for algorithm in graham-scan prune-and-search ear-tips diagonal-split; do
    printf '%s: ' "$algorithm"
    "$SHARED/judge" --run "'$INSPECT' {} --algorithm $algorithm" "${galleries[@]}"
done

# Refinement keeps every promise, on outlines that need repair too.
for degrees in 25 34; do
    printf 'refined to %s degrees: ' "$degrees"
    "$SHARED/judge" --run "'$INSPECT' {} --min-angle $degrees" "$SHARED"/corpus/outlines/*.json
done
