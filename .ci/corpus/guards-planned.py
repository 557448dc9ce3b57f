#!/usr/bin/env python3
"""Checks free guards, shares and patrols against the corpus's tables, and by sampling with GEOS.

    guards-planned.py INSPECT SHARED
"""
import csv
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import shapely  # type: ignore[import-untyped, unused-ignore]
from numpy.typing import NDArray

Points = NDArray[np.float64]

INSPECT, SHARED = sys.argv[1], Path(sys.argv[2])
GALLERIES, MAPS = SHARED / "corpus/galleries", SHARED / "corpus/maps"


def inspect(file: Path, *options: str) -> str:
    return subprocess.check_output([INSPECT, file, *options], text=True)


def polygon(output: str) -> Any:
    return json.loads(output)["polygons"][0]


def table(file: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(file.read_text().splitlines(), delimiter="\t"))


def floor_of(file: Path) -> Any:
    outer, *holes = [np.array(ring, dtype=np.float32) for ring in json.loads(file.read_text())]
    floor = shapely.Polygon(outer, holes)
    shapely.prepare(floor)
    return floor


def unseen(floor: Any, eyes: Points, reach: float, count: int) -> int:
    """How many of `count` even samples of the floor no eye sees."""
    low, high = np.reshape(floor.bounds, (2, 2))
    points = np.random.default_rng(0).uniform(low, high, (20 * count, 2))
    points = points[shapely.contains_xy(floor, points[:, 0], points[:, 1])][:count]
    assert len(points) == count
    distances = np.linalg.norm(points[:, None] - eyes, axis=2)
    dark = np.arange(count)
    for nearest in np.argsort(distances, axis=1).T:
        near = dark[distances[dark, nearest[dark]] <= reach]
        if len(near):
            sights = shapely.linestrings(np.stack([points[near], eyes[nearest[near]]], axis=1))
            dark = np.setdiff1d(dark, near[shapely.covers(floor, sights)])
    return len(dark)


def check_galleries() -> None:
    placed = optima = 0
    for row in table(GALLERIES / "optimum.tsv"):
        file = GALLERIES / f"{row['name']}.json"
        output = inspect(file, "--guards", "anywhere")
        judge = [str(SHARED / "judge"), str(file), "-"]
        verdict = subprocess.run(judge, input=output, text=True, capture_output=True)
        assert verdict.returncode == 0, verdict.stdout + verdict.stderr
        if row["point_guards"] != "-":
            placed += len(polygon(output)["guards"])
            optima += int(row["point_guards"])
    print(f"guards anywhere: {placed}, where the optima sum to {optima}")
    assert 0 < placed <= 1.02 * optima


def check_maps(reach: str) -> None:
    placed = published = 0
    for row in table(MAPS / "published.tsv"):
        if row["range"] == reach:
            file = MAPS / f"{row['name']}.json"
            found = polygon(inspect(file, "--guards", "anywhere", "--coverage", "0.999", "--range", reach))
            # 20 are expected at the most, and 38 is four standard deviations more.
            missed = unseen(floor_of(file), np.array(found["guards"]), float(reach), 20_000)
            assert found["coverage"] >= 0.999 and missed <= 38, (file, found["coverage"], missed)
            placed += len(found["guards"])
            published += int(row["guards"])
    print(f"99.9% of the maps at range {reach}: {placed} guards, where {published} were published")
    assert 0 < placed <= 0.85 * published


def check_patrols() -> None:
    files = [*GALLERIES.glob("*-100*.json"), GALLERIES / "st-sernin.json"]
    for file in files:
        floor, route = floor_of(file), np.array(polygon(inspect(file, "--patrol"))["patrol"])
        assert (route[0] == route[-1]).all(), f"{file}: the route is not closed"
        assert floor.covers(shapely.LineString(route)), f"{file}: the route leaves the floor"
        assert unseen(floor, route, np.inf, 3000) == 0, f"{file}: the route misses something"
    print(f"{len(files)} patrols are closed, walkable and see every sample")


check_galleries()
check_maps("inf")
check_maps("16")
check_patrols()
