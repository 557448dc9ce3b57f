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

# Edges that nearly coincide: the output must follow the true crossings.
overlap=$SHARED/corpus/faults/overlap
"$SHARED/judge" --run "'$INSPECT' {}" "$overlap/wall-holes.json"
check() {
    local condition=$1 file=$2
    timeout 10 "$INSPECT" "$overlap/$file" "${@:3}" | python3 -c "
import json, sys
polygon = json.load(sys.stdin)['polygons'][0]
sys.exit(0 if $condition else '$file is wrong')"
}
check "len(polygon['vertices']) < 168" wall-holes.json
check "len(polygon['vertices']) <= 60 + 1710" zigzag.level.ron
check "len(polygon['vertices']) <= 40 + 40 * 37 // 2" copies.level.ron
check "abs(polygon['routes'][0]['length'] - 2545.878) < 0.01" wall-30.level.ron --routes "$overlap/wall.tsv"
check "polygon['routes'][0] is not None" wall-17.level.ron --routes "$overlap/wall.tsv"
