"""Random drawings of even density: ten times the curves get ten times the area."""
import math
import random
from pathlib import Path

CURVES_ON_A_PAGE_OF_1000 = {"segments": 20_000, "cubics": 5_000, "circles": 2_000}


def scatter(rng, kind, side):
    """One curve: a circle's centre and radius, or control points around a random place."""
    x, y = rng.uniform(0, side), rng.uniform(0, side)
    if kind == "circles":
        return [x, y, rng.uniform(10, 60)]
    count, spread = (2, 40) if kind == "segments" else (4, 50)
    numbers = []
    for _ in range(count):
        numbers += [x + rng.uniform(-spread, spread), y + rng.uniform(-spread, spread)]
    return numbers


def element(numbers):
    if len(numbers) == 3:
        return '<circle cx="{}" cy="{}" r="{}"/>'.format(*numbers)
    return ('<path d="M{} {}L{} {}"/>' if len(numbers) == 4 else '<path d="M{} {}C{} {} {} {} {} {}"/>').format(*numbers)


class Drawing:
    """Written to the working folder twice: as SVG, and as a line of numbers for each curve."""

    def __init__(self, kind, count, seed, side=None):
        self.side = side or 1000 * math.sqrt(count / CURVES_ON_A_PAGE_OF_1000[kind])
        self.svg, self.rows = f"{kind}-{count}.svg", f"{kind}-{count}.txt"
        rng = random.Random(seed)
        curves = [[round(number, 3) for number in scatter(rng, kind, self.side)] for _ in range(count)]
        root = (f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.side:.0f} {self.side:.0f}" '
                'fill="none" stroke="black" stroke-width="0.3">')
        Path(self.svg).write_text("\n".join([root, *map(element, curves), "</svg>\n"]))
        Path(self.rows).write_text("".join(" ".join(map(str, curve)) + "\n" for curve in curves))
