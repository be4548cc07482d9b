"""Whole SVG files: drawn, and real art mapped."""
from drawings import TOLERANCE, Scattered, clip_art, flattened
from trial import Failure, agree, measure, output, row


def race_for_pixels(trial, svg):
    graph = trial.graph(art=f"{{op: svg, file: {svg}}}", page="{op: render, in: art, page: art, width: 2000, file: ours.png}")
    costs = measure(trial.planeflow("render", graph, "--no-cache"),
                    ["rsvg-convert", "-w", "2000", "-b", "white", "-o", "theirs.png", svg])
    differing = float(output(trial.program("compare_png", "ours.png", "theirs.png")))
    if differing > 0.01:
        raise Failure(f"{differing:.2%} of the pixels of {svg} differ")
    return costs


@row("5,000 cubics to a PNG 2,000 wide", "rsvg-convert")
def png(trial):
    return race_for_pixels(trial, Scattered(trial, "cubics", 5_000).svg)


@row("the largest clip art to such a PNG", "rsvg-convert")
def png_of_art(trial):
    return race_for_pixels(trial, clip_art(trial))


@row("`insert`, the largest clip art", "GEOS")
def insert_art(trial):
    svg = clip_art(trial)
    ours, theirs = trial.through(svg, f"op: insert, tolerance: {TOLERANCE}"), trial.program("geos", "faces", flattened(trial, svg))
    mine, other = measure(ours, theirs)
    agree("area", mine.field("area"), sum(map(float, output([*theirs, "areas"]).split())), 0.01)
    return mine, other
