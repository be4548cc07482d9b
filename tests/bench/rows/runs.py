"""The engine and the library: reruns, the cache, threads and edits."""
import json
import shutil
from pathlib import Path

from drawings import TOLERANCE, Scattered
from trial import Cost, agree, measure, output, row

INSERT = f"op: insert, tolerance: {TOLERANCE}"


@row("one circle: starting and ending")
def start(trial):
    return measure(trial.inspect("{op: circle, center: [0, 0], radius: 1}"))


@row("a rerun of 10,000 nodes", "ninja")
def rerun(trial):
    """Both sides get the same shape: 4,999 sources, one step after each, one that gathers these, and a last one."""
    nodes, edges, count = {}, ["rule touch\n  command = : > $out"], 4_999
    for i in range(count):
        nodes[f"c{i}"] = f"{{op: circle, center: [{i % 100}, {i // 100}], radius: 0.4}}"
        nodes[f"t{i}"] = f"{{op: transform, in: c{i}, rotate: {trial.random.randrange(7)}}}"
        edges += [f"build made/c{i}: touch", f"build made/t{i}: touch made/c{i}"]
    nodes["all"] = "{op: merge, in: [" + ", ".join(f"t{i}" for i in range(count)) + "]}"
    nodes["page"] = "{op: render, in: all, file: rerun.svg}"
    edges += ["build made/all: touch " + " ".join(f"made/t{i}" for i in range(count)), "build made/page: touch made/all\n"]
    Path("build.ninja").write_text("\n".join(edges))
    ours, theirs = trial.planeflow("render", trial.graph(**nodes), "--cache=cache"), ["ninja"]
    output(ours), output(theirs), output([*ours, "--report", "report.json"])
    cached = sum(node["status"] == "cached" for node in json.loads(Path("report.json").read_text())["nodes"].values())
    agree("nodes up to date", cached, len(nodes) if "no work" in output(theirs) else 0, 0)
    return measure(ours, theirs)


@row("`insert`, 5,000 cubics, writing the cache", "no cache")
def cold_cache(trial):
    svg = Scattered(trial, "cubics", 5_000).svg
    return measure(trial.through(svg, INSERT, cache="--cache=cache"), trial.through(svg, INSERT),
                   before=lambda: shutil.rmtree("cache", ignore_errors=True))


@row("one more curve into that cached map", "no cache")
def warm_cache(trial):
    svg = Scattered(trial, "cubics", 5_000).svg
    more = trial.inspect("{op: insert, in: {op: svg, file: more.svg}, into: map}", cache="--cache=cache",
                         map=f"{{in: {{op: svg, file: {svg}}}, {INSERT}}}")

    def draw_another():
        Path(Scattered(trial, "cubics", 1, side=1000).svg).replace("more.svg")

    draw_another()
    output(more)
    return measure(more, trial.through(svg, INSERT), before=draw_another)


@row("`insert`, 20,000 cubics", "one thread")
def threads(trial):
    svg = Scattered(trial, "cubics", 20_000).svg
    return measure(trial.through(svg, INSERT, threads=2), trial.through(svg, INSERT, threads=1))


def edit_in_library(trial, edit):
    art, more = Scattered(trial, "cubics", 5_000), Scattered(trial, "cubics", 101, side=1000)
    seconds = json.loads(output(trial.program("map_edits", art.numbers, more.numbers)))
    return Cost(seconds[edit]), Cost(seconds["build"])


@row("the library inserts a curve into a map of 5,000", "building it")
def library_insert(trial):
    return edit_in_library(trial, "insert")


@row("the library erases an edge of that map", "building it")
def library_erase(trial):
    return edit_in_library(trial, "erase")
