#!/usr/bin/env bash
# Judges both ways of placing guards on the galleries, and compares with the known optima.
set -euo pipefail
galleries=$SHARED/corpus/galleries

for method in three-coloring fewest; do
    echo "guards by $method"
    "$SHARED/judge" --run "'$INSPECT' {} --guards $method" "$galleries"/*.json
done

python3 - "$INSPECT" "$galleries" <<'PYTHON'
import csv, json, subprocess, sys

inspect, galleries = sys.argv[1:]


def count(file, method):
    output = subprocess.check_output([inspect, file, "--guards", method])
    return len(json.loads(output)["polygons"][0]["guards"])


faults, total = [], 0
for row in csv.DictReader(open(f"{galleries}/optimum.tsv"), delimiter="\t"):
    name, file = row["name"], f"{galleries}/{row['name']}.json"
    rings = json.load(open(file))
    bound = (sum(map(len, rings)) + 2 * (len(rings) - 1)) // 3
    colored, fewest = count(file, "three-coloring"), count(file, "fewest")
    if not fewest <= colored <= bound:
        faults.append(f"{name}: fewest {fewest}, colouring {colored}, theorem {bound}")
    if row["point_guards"] != "-" and fewest < int(row["point_guards"]):
        faults.append(f"{name}: {fewest} is below the optimum for guards anywhere")
    if row["vertex_guards"] != "-":
        total += fewest
        if fewest != int(row["vertex_guards"]):
            faults.append(f"{name}: {fewest} guards, but the optimum is {row['vertex_guards']}")
if faults or not total:
    sys.exit("\n".join(faults) or "optimum.tsv lists no optimum")
print(f"every known optimum is met: {total} guards in all")
PYTHON

python3 "$(dirname "${BASH_SOURCE[0]}")/guards-planned.py" "$INSPECT" "$SHARED"
