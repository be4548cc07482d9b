"""Random curves, beside the libraries that do each job best."""
import json

from drawings import TOLERANCE, Scattered, flattened
from trial import agree, measure, output, race, row

INSERT = f"op: insert, tolerance: {TOLERANCE}"


def race_for_faces(ours, theirs):
    """Slivers within the tolerance are absorbed here and kept there, so only faces well above it are counted."""
    mine = [face["area"] for face in json.loads(output([*ours, "--full"]))["face_list"]]
    other = [float(area) for area in output([*theirs, "areas"]).split()]
    agree("faces over 1", sum(area > 1 for area in mine), sum(area > 1 for area in other), 0.005)
    agree("area", sum(mine), sum(other), 0.001)
    return measure(ours, theirs)


@row("`insert`, 20,000 segments", "CGAL")
def insert_segments(trial):
    art = Scattered(trial, "segments", 20_000)
    return race_for_faces(trial.through(art.svg, INSERT), trial.program("cgal_segments", art.numbers))


@row("`insert`, 5,000 cubics", "GEOS")
def insert_cubics(trial):
    svg = Scattered(trial, "cubics", 5_000).svg
    return race_for_faces(trial.through(svg, INSERT), trial.program("geos", "faces", flattened(trial, svg)))


@row("`arrange`, 2,000 circles, exact", "CGAL")
def arrange(trial):
    art = Scattered(trial, "circles", 2_000)
    return race(trial.through(art.svg, "op: arrange, tolerance: 0"), trial.program("cgal_circles", art.numbers), "faces", 0)


@row("`intersect`, 5,000 cubics", "lib2geom")
def intersect(trial):
    art = Scattered(trial, "cubics", 5_000)
    ours = trial.through(art.svg, "op: intersect")
    mine, other = measure(ours, trial.program("lib2geom", art.numbers))
    points = json.loads(output([*ours, "--full"]))["points"]
    between = sum(point["curves"][0] != point["curves"][1] for point in points)  # the peer looks for no self-crossings
    agree("crossings", between, int(other.output), 0.001)
    return mine, other


def race_with_geos(trial, kind, count, keys, job, field):
    svg = Scattered(trial, kind, count).svg
    return race(trial.through(svg, keys), trial.program("geos", job, flattened(trial, svg)), field, 0.005)


@row("`snap_round`, 20,000 segments", "GEOS")
def snap_segments(trial):
    return race_with_geos(trial, "segments", 20_000, "op: snap_round, grid: 0.1", "snap", "length")


@row("`snap_round`, 500 cubics", "GEOS")
def snap_cubics(trial):
    return race_with_geos(trial, "cubics", 500, "op: snap_round, grid: 0.1", "snap", "length")


@row("`offset` by 1, 500 cubics", "GEOS")
def offset(trial):
    return race_with_geos(trial, "cubics", 500, f"op: offset, distance: 1, tolerance: {TOLERANCE}", "buffer", "area")
