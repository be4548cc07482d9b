"""Plotters and cutters."""
from drawings import PENCIL, TOLERANCE, write_svg
from trial import Failure, measure, row


def strokes(trial, count):
    """Short ones, as dense as 100,000 on a page of 1000 by 1000."""
    side, uniform = (10 * count) ** 0.5, trial.random.uniform
    lines = (f"M{uniform(0, side):.3f} {uniform(0, side):.3f}l{uniform(-9, 9):.3f} {uniform(-9, 9):.3f}" for _ in range(count))
    return write_svg(trial, [f'<path d="{"".join(lines)}"/>'], PENCIL)


@row("`order`, 100,000 strokes", "building their map")
def order(trial):
    svg = strokes(trial, 100_000)
    ordered, mapped = measure(trial.through(svg, "op: order"), trial.through(svg, f"op: insert, tolerance: {TOLERANCE}"))
    if ordered.field("count") != 100_000:
        raise Failure("`order` lost strokes")
    return ordered, mapped


@row("`order`, 200,000 strokes", "a tenth of them")
def many_strokes(trial):
    return measure(*(trial.through(strokes(trial, count), "op: order") for count in (200_000, 20_000)))
