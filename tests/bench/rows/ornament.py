"""Cells and outlines."""
from drawings import TOLERANCE, Scattered, flattened
from trial import measure, race, row

TENTH = "a tenth of them"


def cells(trial, count):
    """Planeflow's command, and the peer's."""
    points = [(trial.random.uniform(0, 1000), trial.random.uniform(0, 1000)) for _ in range(count)]
    table = trial.write("csv", "x,y\n" + "".join(f"{x:.4f},{y:.4f}\n" for x, y in points))
    numbers = trial.write("txt", "".join(f"{x:.4f} {y:.4f}\n" for x, y in points))
    node = f"{{op: voronoi, in: {{op: points, file: {table}}}, inside: {{op: rect, at: [0, 0], size: [1000, 1000]}}}}"
    return trial.inspect(node), trial.program("geos", "cells", numbers)


def outlines(trial, count):
    svg = Scattered(trial, "cubics", count).svg
    node = f"{{op: outline, tolerance: {TOLERANCE}, in: {{op: style, in: art, stroke: black, stroke_width: 2, cap: round, join: round}}}}"
    return trial.inspect(node, art=f"{{op: svg, file: {svg}}}"), svg


@row("`voronoi`, 100,000 points", "GEOS")
def voronoi(trial):
    return race(*cells(trial, 100_000), "length", 1e-4)


@row("`voronoi`, 100,000 points", TENTH)
def voronoi_tenfold(trial):
    return measure(cells(trial, 100_000)[0], cells(trial, 10_000)[0])


@row("`outline`, 5,000 stroked cubics", "GEOS")
def outline(trial):
    ours, svg = outlines(trial, 5_000)
    return race(ours, trial.program("geos", "outlines", flattened(trial, svg)), "area", 0.005)


@row("`outline`, 5,000 stroked cubics", TENTH)
def outline_tenfold(trial):
    return measure(outlines(trial, 5_000)[0], outlines(trial, 500)[0])
