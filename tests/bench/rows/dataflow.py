"""Results in keys and loops."""
import json
from pathlib import Path

from drawings import polygon, write_svg
from trial import Failure, agree, measure, output, row

COUNT = 20_000
RINGS = "{op: repeat, for: {p: {op: points, file: rows.csv}}, each: {op: circle, center: p, radius: 0.4}}"


def write_rows(first=0):
    Path("rows.csv").write_text(f"x,y\n{first},0\n" + "".join(f"{i % 200},{i // 200}\n" for i in range(1, COUNT)))


@row("a loop over 20,000 computed points", "a plain `repeat`")
def loop(trial):
    write_rows()
    plain = f"{{op: repeat, for: {{i: {COUNT}}}, each: {{op: circle, center: [i % 200, floor(i / 200)], radius: 0.4}}}}"
    ours, theirs = measure(trial.inspect(RINGS), trial.inspect(plain))
    agree("length", ours.field("length"), theirs.field("length"), 1e-12)
    return ours, theirs


@row("that loop with one row changed: one turn runs", "no cache")
def one_row(trial):
    cached = trial.inspect(RINGS, cache="--cache=cache")

    def change():
        write_rows(-trial.random.random())

    for _ in range(2):
        change()
        output([*cached, "--report", "report.json"])
    if (ran := json.loads(Path("report.json").read_text())["nodes"]["result"]["expanded"]["computed"]) != 3:
        raise Failure(f"{ran} nodes ran, and not just the table, one turn and the joining")
    return measure(cached, trial.inspect(RINGS), before=change)


def over_faces(trial, keys):
    """The times of two nodes in one run."""
    def across(k, turn):
        return polygon([turn * complex(k + trial.random.uniform(0, 0.9), end) for end in (-1, 450)])

    art = write_svg(trial, [across(k, 1) for k in range(449)] + [across(-k - 1, -1j) for k in range(449)])
    command = trial.inspect(f"{{in: map, {keys}}}", map=f"{{op: insert, in: {{op: svg, file: {art}}}}}")
    return trial.node_costs(command, "result", "map")


@row("`select` among 200,000 faces", "building their map")
def select(trial):
    return over_faces(trial, "op: select, where: it.area > 1 and it.centroid.x < 200, sort: -it.area")


@row("`attribute` on 200,000 faces", "building their map")
def attribute(trial):
    return over_faces(trial, "op: attribute, set: {size: sqrt(it.area), at: it.center}")
