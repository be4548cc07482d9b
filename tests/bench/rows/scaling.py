"""Ten times the drawing: of random curves, and of shapes that defeat a plain grid, sweep or ray."""
import math

from drawings import PENCIL, TOLERANCE, Scattered, polygon, write_svg
from trial import measure, row

TENTH = "a tenth of them"
MAP = f"{{op: insert, in: art, tolerance: {TOLERANCE}}}"
OFFSET = f"{{op: offset, in: art, distance: 0.4, tolerance: {TOLERANCE}}}"


def tenfold(trial, draw, count, node):
    """draw(trial, count) makes the file that `node` knows as `art`."""
    return measure(*(trial.inspect(node, art=f"{{op: svg, file: {draw(trial, n)}}}") for n in (count, count // 10)))


def scattered(kind):
    return lambda trial, count: Scattered(trial, kind, count).svg


def rings(trial, count):
    return write_svg(trial, (f'<circle r="{1.5 * k + trial.random.uniform(1, 1.3):.3f}"/>' for k in range(count)), PENCIL)


def squares(trial, count):
    radii = (k + trial.random.uniform(1, 1.5) for k in range(count))
    frames = ([radius * (1 + 1j) * 1j ** k for k in range(4)] for radius in radii)
    return write_svg(trial, [polygon(*frames)], 'fill-rule="evenodd"')


def spokes(trial, count):
    phase = trial.random.random()
    ends = (405 * 1j ** (4 * (k + phase) / count) for k in range(count))
    return write_svg(trial, ['<circle r="400"/>', *(f'<line x2="{p.real:.6f}" y2="{p.imag:.6f}"/>' for p in ends)], PENCIL)


def diagonals(trial, count):
    along = count * complex(1, trial.random.uniform(0.8, 1.2))
    return write_svg(trial, (polygon([3 * k, 3 * k + 1, 3 * k + 1 + along, 3 * k + along]) for k in range(count)))


def copies(trial, count):
    length = trial.random.randint(20, 30)
    return write_svg(trial, (f'<ellipse cx="28" rx="{length}" ry="9" transform="rotate({k % 10 * 36})"/>' for k in range(count)))


def discs(trial, count):
    places = ([trial.random.uniform(0, 12 * math.sqrt(count)) for _ in "xy"] for _ in range(count))
    return write_svg(trial, (f'<circle cx="{x:.3f}" cy="{y:.3f}" r="5"/>' for x, y in places))


@row("`insert`, 200,000 segments", TENTH)
def many_segments(trial):
    return tenfold(trial, scattered("segments"), 200_000, MAP)


@row("`insert`, 50,000 cubics", TENTH)
def many_cubics(trial):
    return tenfold(trial, scattered("cubics"), 50_000, MAP)


@row("`arrange`, 20,000 circles", TENTH)
def many_circles(trial):
    return tenfold(trial, scattered("circles"), 20_000, "{op: arrange, in: art, tolerance: 0}")


@row("`offset`, 3,000 concentric rings", TENTH)
def offset_rings(trial):
    return tenfold(trial, rings, 3_000, OFFSET)


@row("`cut`, half of those rings' map", TENTH)
def cut_rings(trial):
    return tenfold(trial, rings, 3_000, f"{{op: cut, in: {MAP}, with: {{op: rect, at: [-5000, 0], size: [10000, 5000]}}}}")


@row("union of 20,000 nested squares", TENTH)
def unite_squares(trial):
    return tenfold(trial, squares, 20_000, f"{{op: boolean, in: art, mode: union, tolerance: {TOLERANCE}}}")


@row("`fill` of those squares' map, by source", TENTH)
def paint_squares(trial):
    return tenfold(trial, squares, 20_000, f"{{op: fill, in: {MAP}, color: source}}")


@row("`faces`, a wheel of 3,600 spokes", TENTH)
def faces_of_spokes(trial):
    return tenfold(trial, spokes, 3_600, f"{{op: faces, in: {MAP}}}")


@row("`offset`, those spokes", TENTH)
def offset_spokes(trial):
    return tenfold(trial, spokes, 3_600, OFFSET)


@row("`occlude`, 10,000 long diagonal bars", TENTH)
def occlude_diagonals(trial):
    return tenfold(trial, diagonals, 10_000, f"{{op: occlude, in: art, tolerance: {TOLERANCE}}}")


@row("`insert`, 12,000 copies of ten ellipses", TENTH)
def insert_copies(trial):
    return tenfold(trial, copies, 12_000, MAP)


@row("PDF of the filled map of 20,000 discs", TENTH)
def pdf_of_discs(trial):
    return tenfold(trial, discs, 20_000, f"{{op: render, in: {{op: fill, in: {MAP}, palette: [tomato, gold, teal, plum]}}, file: map.pdf}}")


@row("`snap_round`, 3,000 concentric rings", TENTH)
def snap_rings(trial):
    return tenfold(trial, rings, 3_000, "{op: snap_round, in: art, grid: 0.25}")


@row("`snap_round`, a wheel of 3,600 spokes", TENTH)
def snap_spokes(trial):
    return tenfold(trial, spokes, 3_600, "{op: snap_round, in: art, grid: 0.05}")


def diameters(trial, count):
    """Through a point that is not round, so that no three of them meet exactly."""
    hub, phase = complex(trial.random.uniform(0, 50), trial.random.uniform(0, 50)), trial.random.random()
    ways = (1j ** (2 * (k + phase) / count) for k in range(count))
    ends = ((hub - 405 * way, hub + 420 * way) for way in ways)
    lines = (f'<line x1="{a.real}" y1="{a.imag}" x2="{b.real}" y2="{b.imag}"/>' for a, b in ends)
    return write_svg(trial, [f'<circle cx="{hub.real}" cy="{hub.imag}" r="400"/>', *lines], PENCIL)


def wedges(trial, count):
    phase = trial.random.random()
    return write_svg(trial, (polygon([0, *(400 * 1j ** (4 * (k + phase + side) / count) for side in (0, 0.5))]) for k in range(count)))


@row("`arrange`, 10,000 diameters of a circle", TENTH)
def arrange_diameters(trial):
    return tenfold(trial, diameters, 10_000, "{op: arrange, in: art}")


@row("`arrange`, 10,000 concentric rings", TENTH)
def arrange_rings(trial):
    return tenfold(trial, rings, 10_000, "{op: arrange, in: art}")


@row("`intersect`, 10,000 diameters of a circle", TENTH)
def intersect_diameters(trial):
    return tenfold(trial, diameters, 10_000, "{op: intersect, in: art}")


@row("`intersect`, 10,000 wedges with one tip", TENTH)
def intersect_wedges(trial):
    return tenfold(trial, wedges, 10_000, "{op: intersect, in: art}")
