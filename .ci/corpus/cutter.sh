#!/usr/bin/env bash
# Judges the cutter and repair, with and without flips, on the corpus and on the hard shapes.
set -euo pipefail

shapes=$(mktemp -d)
trap 'rm -r "$shapes"' EXIT
"$SHARED/make-shapes" "$shapes" 10000

for option in "" --delaunay; do
    "$SHARED/judge" --run "'$INSPECT' {} $option" \
        "$SHARED"/corpus/{outlines,speed,galleries}/*.json "$shapes"/*.json
done
