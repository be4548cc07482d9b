"""The benchmark's inputs: SVG files for planeflow, and the same curves as lines of numbers for the peers."""
import functools
import json
import math
import operator
from pathlib import Path

from trial import output

TOLERANCE = 0.01
CURVES_ON_A_PAGE_OF_1000 = {"segments": 20_000, "cubics": 5_000, "circles": 2_000}
CLIP_ART = Path("/usr/share/openclipart/svg")
PENCIL = 'fill="none" stroke="black" stroke-width="0.3"'


def write_svg(trial, elements, attributes=""):
    return trial.write("svg", "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {attributes}>', *elements, "</svg>\n"]))


def write_numbers(trial, curves):
    return trial.write("txt", "".join(" ".join(map(str, numbers)) + "\n" for numbers in curves))


def polygon(*rings):
    """A path element. Points are complex numbers, here and below."""
    return '<path d="' + "".join("M" + " ".join(f"{p.real:.4f} {p.imag:.4f}" for p in ring) + "Z" for ring in rings) + '"/>'


class Scattered:
    """Random curves of even density: ten times as many get ten times the area."""

    def __init__(self, trial, kind, count, side=None):
        self.side = side or 1000 * math.sqrt(count / CURVES_ON_A_PAGE_OF_1000[kind])
        curves = [[round(number, 3) for number in self.curve(trial.random, kind)] for _ in range(count)]
        form = {"circles": '<circle cx="{}" cy="{}" r="{}"/>', "segments": '<path d="M{} {}L{} {}"/>',
                "cubics": '<path d="M{} {}C{} {} {} {} {} {}"/>'}[kind]
        self.svg = write_svg(trial, (form.format(*curve) for curve in curves),
                             f'viewBox="0 0 {self.side:.0f} {self.side:.0f}" {PENCIL}')
        self.numbers = write_numbers(trial, curves)

    def curve(self, random, kind):
        """A circle's centre and radius, or control points around a random place."""
        place = random.uniform(0, self.side), random.uniform(0, self.side)
        if kind == "circles":
            return [*place, random.uniform(10, 60)]
        count, spread = (2, 40) if kind == "segments" else (4, 50)
        return [coordinate + random.uniform(-spread, spread) for _ in range(count) for coordinate in place]


def rugged(random, start, end, levels):
    """A border from `start` up to `end`, which is left out: each step's middle is pushed aside, again and again."""
    if levels == 0:
        return [start]
    middle = start + (end - start) * complex(random.uniform(0.4, 0.6), random.uniform(-0.25, 0.25))
    return rugged(random, start, middle, levels - 1) + rugged(random, middle, end, levels - 1)


def districts(trial, across=56):
    """Regions that tile a square of 1000, with rugged borders that neighbours share."""
    random, step = trial.random, 1000 / across
    corners = {(i, j): step * complex(i + random.uniform(-0.2, 0.2), j + random.uniform(-0.2, 0.2))
               for i in range(across + 1) for j in range(across + 1)}
    borders = {}

    def border(a, b):
        if (a, b) not in borders:
            points = rugged(random, corners[a], corners[b], random.randint(1, 3)) + [corners[b]]
            borders[a, b], borders[b, a] = points[:-1], points[:0:-1]
        return borders[a, b]

    cells = ([(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)] for i in range(across) for j in range(across))
    return write_svg(trial, (polygon([p for k in range(4) for p in border(cell[k - 1], cell[k])]) for cell in cells))


def coast(trial):
    """Two continents and 800 islands on 1000 by 500, with some 60,000 corners."""
    def island(center, radius, levels):
        corners = [center + radius * trial.random.uniform(0.7, 1) * 1j ** (k / 1.5) for k in range(6)]
        return polygon([p for k in range(6) for p in rugged(trial.random, corners[k - 1], corners[k], levels)])

    continents = [250 + 250j, 750 + 250j]
    sea = [place for x in range(5, 1000, 10) for y in range(5, 500, 10) for place in [complex(x, y)]
           if all(abs(place - center) > 240 for center in continents)]
    return write_svg(trial, [*(island(center, 200, 11) for center in continents),
                             *(island(place, trial.random.uniform(1, 4), 3) for place in trial.random.sample(sea, 800))])


def tangle(trial):
    """A polygon of 1,000 random corners."""
    return write_svg(trial, [polygon([complex(trial.random.uniform(0, 800), trial.random.uniform(0, 600)) for _ in range(1000)])])


def page_of_text(trial):
    """About 5,000 letters of DejaVu Serif, as outlines: words of the licence, shuffled."""
    words = [word for word in (Path(__file__).parents[2] / "LICENSE").read_text().lower().split() if word.isalpha()]
    lines = "\n".join(" ".join(trial.random.choices(words, k=30))[:110] for _ in range(55))
    text = f"{{op: text, text: {json.dumps(lines)}, at: [0, 0], size: 18, line_height: 1.1, font: DejaVu Serif}}"
    output(trial.planeflow("render", trial.graph(page=f"{{op: render, in: {text}, file: text.svg, background: none}}"), "--no-cache"))
    return "text.svg"


def clip_art(trial):
    """The largest file of openclipart-svg for seed 1, the next for seed 2, and so on."""
    files = sorted((file for file in CLIP_ART.rglob("*.svg") if not file.is_symlink()), key=lambda file: (-file.stat().st_size, file))
    return files[trial.seed - 1]


@functools.cache
def bernstein(degree, steps):
    """The weights of the control points at the end of each step."""
    return [[math.comb(degree, k) * (i / steps) ** k * (1 - i / steps) ** (degree - k) for k in range(degree + 1)]
            for i in range(1, steps + 1)]


def chords(control):
    """The points after a Bézier's start, in as few equal steps as Wang's bound allows."""
    degree = len(control) - 1
    bend = max((abs(a - 2 * b + c) for a, b, c in zip(control, control[1:], control[2:])), default=0)
    steps = max(1, math.ceil(math.sqrt(degree * (degree - 1) * bend / (8 * TOLERANCE))))
    return [sum(map(operator.mul, weights, control)) for weights in bernstein(degree, steps)]


def flattened(trial, svg):
    """A polyline for each subpath, for the peers that know no curves."""
    def polyline(path):
        pieces = [[complex(*p) for p in piece] for piece in path["pieces"]]
        points = [pieces[0][0], *(p for piece in pieces for p in chords(piece))]
        return [round(coordinate, 4) for p in points for coordinate in (p.real, p.imag)]

    paths = json.loads(output([*trial.inspect(f"{{op: svg, file: {svg}}}"), "--full"]))["paths"]
    return write_numbers(trial, map(polyline, paths))
