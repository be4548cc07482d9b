"""Measures planeflow and its peers in turn, checks that their answers agree, and prints Markdown tables."""
import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from drawings import Drawing


@dataclass
class Cost:
    seconds: float
    megabytes: float

    def __str__(self):
        return f"{self.seconds:.3f} s, {self.megabytes:.0f} MB"


def output(command):
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"bench: {' '.join(map(str, command))} failed:\n{done.stderr}")
    return done.stdout


def graph(name, nodes):
    Path(name).write_text("nodes:\n" + "".join(f"  {key}: {node}\n" for key, node in nodes.items()))
    return name


class Bench:
    def __init__(self, build, runs, seed):
        self.build, self.runs, self.seed = build, runs, seed
        self.races, self.figures, self.disagreements = [], [], []

    def drawing(self, kind, count):
        return Drawing(kind, count, self.seed)

    def planeflow(self, *arguments, threads=2):
        return [self.build / "planeflow", *arguments, "-j", str(threads)]

    def helper(self, name, *arguments):
        return [self.build / "tests/bench" / f"bench_{name}", *arguments]

    def inspect(self, drawing, keys, threads=2, cache="--no-cache"):
        """The command that reads a drawing and puts it through one node."""
        file = graph(f"{drawing.svg}.yaml", {"art": f"{{op: svg, file: {drawing.svg}}}", "it": f"{{in: art, {keys}}}"})
        return self.planeflow("inspect", file, "it", "--json", cache, threads=threads)

    def measure(self, *commands, before=lambda command: None):
        """The least time of each command over runs in turn, and its peak memory in one more run."""
        seconds = [[] for _ in commands]
        for _ in range(self.runs):
            for command, times in zip(commands, seconds):
                before(command)
                start = time.perf_counter()
                output(command)
                times.append(time.perf_counter() - start)
        costs = []
        for command, times in zip(commands, seconds):
            before(command)
            output(["/usr/bin/time", "-f", "%M", "-o", "peak", *command])  # a child of Python would inherit its peak
            costs.append(Cost(min(times), int(Path("peak").read_text()) / 1024))
        return costs

    def agree(self, what, ours, theirs, within):
        if abs(ours - theirs) > within * abs(theirs):
            self.disagreements.append(f"{what}: {ours:g} here, {theirs:g} by the peer")
        return f"{what} {ours:,.0f} and {theirs:,.0f}"

    def race(self, work, peer, ours, theirs, must, aim, answers, memory=False):
        mine, other = self.measure(ours, theirs)
        ratio = other.seconds / mine.seconds
        verdict = "aim met" if ratio >= aim else "met" if ratio >= must else "**missed**"
        self.races.append([work, mine, peer, other, f"{ratio:.2f}x", f"{must}x, {aim}x", verdict, answers])
        if memory:
            self.figure(f"{work}: peak memory against the peer's", mine.megabytes / other.megabytes, most=0.5)

    def figure(self, what, ratio, most=None, least=None, detail=""):
        met = ratio <= most if most else ratio >= least
        goal = f"at most {most}" if most else f"at least {least}"
        self.figures.append([what, f"{ratio:.3g}", goal, "met" if met else "**missed**", detail])


INSERT = "op: insert, tolerance: 0.01"


def compare_faces(bench, ours, theirs):
    # Slivers within the tolerance are absorbed here and kept there, so only faces well above it are counted.
    mine = [face["area"] for face in json.loads(output([*ours, "--full"]))["face_list"]]
    other = [float(area) for area in output([*theirs, "areas"]).split()]
    return "; ".join([bench.agree("faces over 1", sum(a > 1 for a in mine), sum(a > 1 for a in other), 0.005),
                      bench.agree("area", sum(mine), sum(other), 0.001)])


def compare_field(bench, field, ours, theirs, within):
    return bench.agree(field, json.loads(output(ours))[field], float(output(theirs)), within)


def insert_segments(bench):
    art = bench.drawing("segments", 20_000)
    ours, theirs = bench.inspect(art, INSERT), bench.helper("cgal_segments", art.rows)
    bench.race("insert, 20,000 segments", "CGAL", ours, theirs, 10, 30, compare_faces(bench, ours, theirs), memory=True)


def insert_cubics(bench):
    art = bench.drawing("cubics", 5_000)
    ours, theirs = bench.inspect(art, INSERT), bench.helper("geos", "faces", art.rows)
    bench.race("insert, 5,000 cubics", "GEOS", ours, theirs, 10, 30, compare_faces(bench, ours, theirs), memory=True)


def arrange(bench):
    art = bench.drawing("circles", 2_000)
    ours, theirs = bench.inspect(art, "op: arrange, tolerance: 0"), bench.helper("cgal_circles", art.rows)
    answers = compare_field(bench, "faces", ours, theirs, 0)
    bench.race("arrange, 2,000 circles, exact", "CGAL", ours, theirs, 10, 30, answers, memory=True)


def intersect(bench):
    art = bench.drawing("cubics", 5_000)
    ours, theirs = bench.inspect(art, "op: intersect"), bench.helper("lib2geom", art.rows)
    points = json.loads(output([*ours, "--full"]))["points"]
    between = sum(point["curves"][0] != point["curves"][1] for point in points)  # the peer looks for no self-crossings
    answers = bench.agree("crossings", between, int(output(theirs)), 0.001)
    bench.race("intersect, 5,000 cubics", "lib2geom", ours, theirs, 4, 10, answers)


def snap(bench, kind, count, must, aim):
    art = bench.drawing(kind, count)
    ours, theirs = bench.inspect(art, "op: snap_round, grid: 0.1"), bench.helper("geos", "snap", art.rows)
    answers = compare_field(bench, "length", ours, theirs, 0.005)
    bench.race(f"snap_round, {count:,} {kind}", "GEOS", ours, theirs, must, aim, answers)


def snap_segments(bench):
    snap(bench, "segments", 20_000, 10, 30)


def snap_cubics(bench):
    snap(bench, "cubics", 500, 0.2, 1)


def offset(bench):
    art = bench.drawing("cubics", 500)
    ours, theirs = bench.inspect(art, "op: offset, distance: 1, tolerance: 0.01"), bench.helper("geos", "buffer", art.rows)
    bench.race("offset by 1, 500 cubics", "GEOS", ours, theirs, 3, 10, compare_field(bench, "area", ours, theirs, 0.005))


def png(bench):
    art = bench.drawing("cubics", 5_000)
    file = graph("png.yaml", {"art": f"{{op: svg, file: {art.svg}}}",
                              "page": "{op: render, in: art, page: art, width: 2000, file: ours.png}"})
    ours = bench.planeflow("render", file, "--no-cache")
    theirs = ["rsvg-convert", "-w", "2000", "-b", "white", "-o", "theirs.png", art.svg]
    output(ours), output(theirs)
    differing = float(output(bench.helper("compare_png", "ours.png", "theirs.png")))
    if differing > 0.01:
        bench.disagreements.append(f"{differing:.2%} of the pixels differ")
    bench.race("5,000 cubics to a PNG 2,000 wide", "rsvg-convert", ours, theirs, 2, 4, f"{differing:.3%} of pixels differ")


def rerun(bench):
    """Both sides get the same shape: 4,999 sources, one step after each, one that gathers these, and a last one."""
    nodes, edges, count = {}, ["rule touch\n  command = : > $out"], 4_999
    for i in range(count):
        nodes[f"c{i}"] = f"{{op: circle, center: [{i % 100}, {i // 100}], radius: 0.4}}"
        nodes[f"t{i}"] = f"{{op: transform, in: c{i}, rotate: {i % 7}}}"
        edges += [f"build made/c{i}: touch", f"build made/t{i}: touch made/c{i}"]
    nodes["all"] = "{op: merge, in: [" + ", ".join(f"t{i}" for i in range(count)) + "]}"
    nodes["page"] = "{op: render, in: all, file: rerun.svg}"
    edges += ["build made/all: touch " + " ".join(f"made/t{i}" for i in range(count)), "build made/page: touch made/all\n"]
    Path("build.ninja").write_text("\n".join(edges))
    ours, theirs = bench.planeflow("render", graph("rerun.yaml", nodes), "--cache=rerun"), ["ninja"]
    output(ours), output(theirs), output([*ours, "--report", "report.json"])
    cached = sum(node["status"] == "cached" for node in json.loads(Path("report.json").read_text())["nodes"].values())
    answers = bench.agree("up to date", cached, len(nodes) if "no work" in output(theirs) else 0, 0)
    bench.race("rerun of 10,000 nodes", "ninja", ours, theirs, 0.25, 1, answers)


def cache(bench):
    art = bench.drawing("cubics", 5_000)
    plain, writing = bench.inspect(art, INSERT), bench.inspect(art, INSERT, cache="--cache=cold")
    cold, written = bench.measure(plain, writing, before=lambda _: shutil.rmtree("cold", ignore_errors=True))
    bench.figure("a cold run that writes the cache, against one that does not", written.seconds / cold.seconds, most=1.5,
                 detail=f"{written.seconds:.3f} s and {cold.seconds:.3f} s")

    shifts = iter(range(1_000))

    def draw_another(_):
        curve = f"{{op: path, d: M{400 + next(shifts)} 500 c30 -50 60 50 90 0}}"
        graph("more.yaml", {"art": f"{{op: svg, file: {art.svg}}}", "map": f"{{in: art, {INSERT}}}",
                            "it": f"{{op: insert, in: {curve}, into: map}}"})

    [more] = bench.measure(bench.planeflow("inspect", "more.yaml", "it", "--json", "--cache=cold"), before=draw_another)
    bench.figure("one more curve into the cached map, against the cold run", more.seconds / cold.seconds, most=0.5,
                 detail=f"{more.seconds:.3f} s and {cold.seconds:.3f} s")


def scaling(bench):
    for kind, count, keys in [("segments", 20_000, INSERT), ("cubics", 5_000, INSERT), ("circles", 2_000, "op: arrange, tolerance: 0")]:
        small, large = bench.measure(*(bench.inspect(bench.drawing(kind, n), keys) for n in (count, 10 * count)))
        what = f"{10 * count:,} {kind} against {count:,}"
        bench.figure(f"{what}: time", large.seconds / small.seconds, most=14, detail=f"{large.seconds:.3f} s")
        bench.figure(f"{what}: memory", large.megabytes / small.megabytes, most=14, detail=f"{large.megabytes:.0f} MB")


def threads(bench):
    art = bench.drawing("cubics", 20_000)
    one, two = bench.measure(bench.inspect(art, INSERT, threads=1), bench.inspect(art, INSERT, threads=2))
    bench.figure("the speed of two threads against one, on 20,000 cubics", one.seconds / two.seconds, least=1.5,
                 detail=f"{two.seconds:.3f} s and {one.seconds:.3f} s")


def map_edits(bench):
    art = bench.drawing("cubics", 5_000)
    command = bench.helper("map_edits", art.rows, Drawing("cubics", 101, bench.seed + 1, art.side).rows)
    runs = [map(float, output(command).split()) for _ in range(bench.runs)]
    faces, building, inserting, erasing = map(min, zip(*runs))
    for what, seconds in [("inserting a curve", inserting), ("erasing an edge", erasing)]:
        bench.figure(f"library: {what}, against building the map of {faces:,.0f} faces", seconds / building, most=1 / 200,
                     detail=f"{1000 * seconds:.3f} ms and {1000 * building:.0f} ms")


ROWS = {row.__name__: row for row in [insert_segments, insert_cubics, arrange, intersect, snap_segments, snap_cubics,
                                      offset, png, rerun, cache, scaling, threads, map_edits]}


def print_table(heads, rows):
    if rows:
        print("".join(f"| {' | '.join(map(str, row))} |\n" for row in [heads, ["---"] * len(heads), *rows]))


def main():
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"default: all of {', '.join(ROWS)}")
    parser.add_argument("--runs", type=int, default=5, help="each time is the least of this many (default 5)")
    parser.add_argument("--seed", type=int, default=1, help="of the drawings (default 1)")
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if unknown := [name for name in options.rows if name not in ROWS]:
        parser.error(f"no row {unknown[0]}; the rows are {', '.join(ROWS)}")

    bench = Bench(options.build.resolve(), options.runs, options.seed)
    with tempfile.TemporaryDirectory(prefix="planeflow-bench-") as folder:
        os.chdir(folder)
        for name in options.rows or ROWS:
            print(f"bench: {name}", file=sys.stderr)
            ROWS[name](bench)
    print_table(["work", "planeflow", "peer", "its cost", "speed", "goal, aim", "result", "answers"], bench.races)
    print_table(["measure", "ratio", "goal", "result", "detail"], bench.figures)
    if bench.disagreements:
        sys.exit("bench: the answers disagree\n  " + "\n  ".join(bench.disagreements))


if __name__ == "__main__":
    main()
