#!/usr/bin/env bash
# Converting to the level format changes no result, for the corpus and for the sample levels.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

count=0
for file in "$SHARED"/corpus/{outlines,speed}/*.json assets/levels/*; do
    "$INSPECT" "$file" --save "$scratch/copy.level.ron" >"$scratch/before"
    "$INSPECT" "$scratch/copy.level.ron" >"$scratch/after"
    if ! cmp -s "$scratch/before" "$scratch/after"; then
        echo "$file gives another result once converted" >&2
        exit 1
    fi
    count=$((count + 1))
done
echo "$count files convert without change"

.ci/compare-svg "$INSPECT" assets/levels/*.svg
