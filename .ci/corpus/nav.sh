#!/usr/bin/env bash
# Checks `inspect --routes` against every published length in the corpus.
set -euo pipefail

python3 - "$INSPECT" "$SHARED/corpus/routes" <<'PYTHON'
import json, math, subprocess, sys

inspect, folder = sys.argv[1:]
checked = wrong = 0
for name in ("arena", "aurora"):
    table = f"{folder}/{name}.tsv"
    output = subprocess.check_output([inspect, f"{folder}/{name}.json", "--routes", table])
    (polygon,) = json.loads(output)["polygons"]
    with open(table) as lines:
        rows = [[float(cell) for cell in line.split()] for line in lines]
    for number, (row, route) in enumerate(zip(rows, polygon["routes"], strict=True), 1):
        checked += 1
        points = route["points"] if route else []
        walked = sum(map(math.dist, points, points[1:]))
        # The published lengths are good to about 1e-4.
        if not (
            route
            and points[0] + points[-1] == row[:4]
            and math.isclose(route["length"], walked, rel_tol=1e-6)
            and math.isclose(route["length"], row[4], rel_tol=1e-4)
        ):
            wrong += 1
            print(f"{name}.tsv line {number}: expected {row[4]}, got {route and route['length']}")
print(f"routes: {checked - wrong} of {checked} match")
sys.exit(wrong > 0 or checked != 3149)
PYTHON

# The whole level's routes: none through a crack, and a straight one across floors that touch.
python3 - "$INSPECT" "$SHARED/corpus/faults" <<'PYTHON'
import json, subprocess, sys

inspect, faults = sys.argv[1:]


def routes(level: str, table: str) -> list:
    command = [inspect, f"{faults}/{level}", "--routes", f"{faults}/{table}"]
    return json.loads(subprocess.check_output(command))["routes"]


through_crack = routes("overlap/crack.level.ron", "overlap/crack.tsv")
across = routes("import/touching-floors.tmx", "import/across.tsv")
print(f"through the crack: {through_crack}; across touching floors: {across}")
sys.exit(not through_crack or any(through_crack) or across[0]["length"] != 56)
PYTHON
