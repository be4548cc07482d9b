"""Booleans and offsets of letters and borders, which are long and meet little."""
from drawings import TOLERANCE, coast, districts, flattened, page_of_text, tangle
from trial import measure, race, row


def race_with_clipper(trial, svg, keys, job, *more):
    ours = trial.through(svg, f"{keys}, tolerance: {TOLERANCE}")
    return race(ours, trial.program("clipper", job, flattened(trial, svg), *more), "area", 0.01)


def unite(trial, svg):
    return race_with_clipper(trial, svg, "op: boolean, mode: union", "union")


def grow(trial, svg, distance, join="round"):
    return race_with_clipper(trial, svg, f"op: offset, solid: true, distance: {distance}, join: {join}", join, distance)


@row("union of 3,136 districts", "Clipper")
def unite_districts(trial):
    return unite(trial, districts(trial))


@row("union of a page of text", "Clipper")
def unite_text(trial):
    return unite(trial, page_of_text(trial))


@row("intersection of two tangled 1,000-gons", "Clipper")
def intersect_tangles(trial):
    first, second = tangle(trial), tangle(trial)
    keys = f"op: boolean, mode: intersection, with: {{op: svg, file: {second}}}"
    return race_with_clipper(trial, first, keys, "intersection", flattened(trial, second))


@row("a coast 1000 wide, grown by 0.3", "Clipper")
def grow_coast(trial):
    return grow(trial, coast(trial), 0.3)


@row("the coast grown by 3", "Clipper")
def grow_coast_far(trial):
    return grow(trial, coast(trial), 3)


@row("the coast grown by 1, with miters", "Clipper")
def miter_coast(trial):
    return grow(trial, coast(trial), 1, "miter")


@row("the page of text, grown by 0.05 em", "Clipper")
def grow_text(trial):
    return grow(trial, page_of_text(trial), 0.9)


@row("`medial_axis` of the page of text")
def axis_of_text(trial):
    return measure(trial.through(page_of_text(trial), "op: medial_axis"))
