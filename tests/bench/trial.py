"""What a row of the benchmark is, and what it has to work with."""
import itertools
import json
import random
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Callable

MOST_RUNS = 7
ENOUGH_SECONDS = 1.5  # a command that has run for this long in all is not run again


class Failure(Exception):
    """A command failed, or two answers disagree."""


@dataclass
class Row:
    name: str
    group: str
    work: str
    beside: str
    measure: Callable


ROWS = []


def row(work, beside=""):
    """Makes a row of a function in rows/. It gets a Trial, and returns planeflow's Cost and that of what is `beside` it."""
    def add(measure):
        ROWS.append(Row(measure.__name__, measure.__module__.removeprefix("rows."), work, beside, measure))
        return measure
    return add


@dataclass
class Cost:
    seconds: float
    megabytes: float = 0
    output: str = ""

    @staticmethod
    def median(costs):
        return Cost(median(cost.seconds for cost in costs), median(cost.megabytes for cost in costs), costs[-1].output)

    def field(self, name):
        """Of what `inspect --json` printed."""
        return json.loads(self.output)[name]

    def __str__(self):
        return f"{self.seconds:.3g} s" + (f", {self.megabytes:.0f} MB" if self.megabytes else "")


def output(command):
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        raise Failure(f"{' '.join(map(str, command))} ended with status {done.returncode}\n{done.stderr}")
    return done.stdout


def cost_of(command):
    """GNU time gives the peak: a child of Python would start from Python's."""
    start = time.perf_counter()
    printed = output(["/usr/bin/time", "-f", "%M", "-o", "peak", *command])
    return Cost(time.perf_counter() - start, int(Path("peak").read_text()) / 1024, printed)


def measure(*commands, before=lambda: None):
    """The median Cost of each command, over runs in turn."""
    runs = [[] for _ in commands]
    for _ in range(MOST_RUNS):
        for command, costs in zip(commands, runs):
            if sum(cost.seconds for cost in costs) < ENOUGH_SECONDS:
                before()
                costs.append(cost_of(command))
    return [Cost.median(costs) for costs in runs]


def agree(what, ours, theirs, within):
    if not abs(ours - theirs) <= within * abs(theirs):
        raise Failure(f"{what}: {ours:g} here, {theirs:g} by the peer")


def race(ours, theirs, field, within):
    """measure(), where the peer prints a number that is a field of planeflow's answer."""
    mine, other = measure(ours, theirs)
    agree(field, mine.field(field), float(other.output), within)
    return mine, other


class Trial:
    """One row on one seed, in an empty working folder."""

    def __init__(self, build, seed):
        self.build, self.seed, self.random = build, seed, random.Random(seed)
        self.numbers = itertools.count()

    def write(self, extension, text):
        """Returns the new file's name."""
        file = Path(f"{next(self.numbers)}.{extension}")
        file.write_text(text)
        return file.name

    def graph(self, **nodes):
        return self.write("yaml", "nodes:\n" + "".join(f"  {name}: {node}\n" for name, node in nodes.items()))

    def planeflow(self, *arguments, threads=2):
        return [self.build / "planeflow", *arguments, "-j", str(threads)]

    def program(self, name, *arguments):
        """One of those in CMakeLists.txt."""
        return [self.build / "tests/bench" / f"bench_{name}", *map(str, arguments)]

    def inspect(self, node, threads=2, cache="--no-cache", **nodes):
        """The command that works out one node, which may use others by name."""
        return self.planeflow("inspect", self.graph(**nodes, result=node), "result", "--json", cache, threads=threads)

    def through(self, svg, keys, **options):
        """The command that reads a drawing and puts it through one node."""
        return self.inspect(f"{{in: art, {keys}}}", art=f"{{op: svg, file: {svg}}}", **options)

    def node_costs(self, command, *names):
        """The median times of some nodes, from the reports of a command."""
        runs = []
        for _ in range(3):
            output([*command, "--report", "report.json"])
            runs.append(json.loads(Path("report.json").read_text())["nodes"])
        return [Cost(median(nodes[name]["seconds"] for nodes in runs)) for name in names]
