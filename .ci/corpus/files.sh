#!/usr/bin/env bash
# Converting to the level format changes no result, for the corpus and for the sample levels.
# Imports agree with the judge of solids, with Tiled and with librsvg.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# The output less what only an import has to say.
result() {
    "$INSPECT" "$@" | python3 -c 'import json, sys; print({**json.load(sys.stdin), "notes": None})'
}

count=0
for file in "$SHARED"/corpus/{outlines,speed}/*.json assets/levels/*; do
    result "$file" --save "$scratch/copy.level.ron" >"$scratch/before"
    result "$scratch/copy.level.ron" >"$scratch/after"
    if ! cmp -s "$scratch/before" "$scratch/after"; then
        echo "$file gives another result once converted" >&2
        exit 1
    fi
    count=$((count + 1))
done
echo "$count files convert without change"

.ci/compare-svg "$INSPECT" assets/levels/*.svg

levels="$SHARED/corpus/levels"
python3 "$SHARED/judge-solid" "$INSPECT" "$levels/cases.tsv"
# Tiled 1.8 cannot export demo.tmx, which has an object's id inside a class.
mapfile -t maps < <(find "$levels" \( -name '*.tmx' -o -name '*.tmj' -o -name map.json \) ! -name demo.tmx)
.ci/compare-tiled "$INSPECT" assets/levels/*.tmx "${maps[@]}" "$levels"/{arcade/rotation,melonjs/island-1}.json
