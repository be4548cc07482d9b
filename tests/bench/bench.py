"""Measures planeflow beside its peers, checks that their answers agree, and prints a Markdown table."""
import argparse
import contextlib
import importlib
import pkgutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from trial import ROWS, Cost, Failure, Trial

HEADS = ["row", "work", "planeflow", "beside", "its cost", "speed", "over the seeds", "memory"]


def run(row, build, seed):
    with tempfile.TemporaryDirectory(prefix="planeflow-bench-") as folder, contextlib.chdir(folder):
        return row.measure(Trial(build, seed))


def comparison(ours, theirs):
    """The last four cells of a line, from the costs on each seed."""
    speeds = [other.seconds / mine.seconds for mine, other in zip(ours, theirs)]
    ratios, words = (speeds, "as fast") if median(speeds) >= 1 else ([1 / speed for speed in speeds], "the time")
    memory = [mine.megabytes / other.megabytes for mine, other in zip(ours, theirs) if other.megabytes]
    return [Cost.median(theirs), f"{median(ratios):.1f}× {words}", f"{min(ratios):.1f} to {max(ratios):.1f}",
            f"{median(memory):.2f}×" if memory else ""]


def cells(row, results):
    ours, *theirs = zip(*results)
    return [f"`{row.name}`", row.work, Cost.median(ours), row.beside, *(comparison(ours, *theirs) if theirs else [""] * 4)]


def print_line(line):
    print(f"| {' | '.join(map(str, line))} |", flush=True)


def main():
    for module in pkgutil.iter_modules([str(Path(__file__).parent / "rows")]):
        importlib.import_module(f"rows.{module.name}")
    groups = {row.group: [other.name for other in ROWS if other.group == row.group] for row in ROWS}
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__, formatter_class=argparse.RawTextHelpFormatter,
                                     epilog="\n".join(f"{group}: {' '.join(names)}" for group, names in groups.items()))
    parser.add_argument("rows", nargs="*", metavar="ROW", help="a row or a group, of those below (default: all)")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3], metavar="N", help="of the drawings (default: 1 2 3)")
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if unknown := set(options.rows) - {*groups, *(row.name for row in ROWS)}:
        parser.error(f"no row or group {min(unknown)}; --help lists them")

    print_line(HEADS)
    print_line(["---"] * len(HEADS))
    failures = []
    for row in ROWS:
        if options.rows and row.name not in options.rows and row.group not in options.rows:
            continue
        try:
            print_line(cells(row, [run(row, options.build.resolve(), seed) for seed in options.seeds]))
        except Failure as failure:
            failures.append(f"bench: {row.name}: {failure}")
    sys.exit("\n".join(failures) or 0)


if __name__ == "__main__":
    main()
