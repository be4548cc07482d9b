"""The viewer, in a headless Chromium."""
import json
import sys
from pathlib import Path
from statistics import median
from urllib.request import Request, urlopen

from drawings import Scattered
from trial import Cost, row

ROOT = Path(__file__).resolve().parents[3]
sys.path.append(str(ROOT / "tests/viewer"))
from session import open_browser, served, until  # noqa: E402

# Both call their last argument with the answer.
MOVE_SLIDER = """
    const [value, done] = arguments, slider = document.querySelector("input[type=range]"), start = performance.now();
    const observer = new MutationObserver(() => requestAnimationFrame(() => done(performance.now() - start), observer.disconnect()));
    observer.observe(document.querySelector("canvas"), {attributeFilter: ["data-version"]});
    slider.value = value;
    slider.dispatchEvent(new Event("input"));"""
PAN_AND_ZOOM = """
    const [done] = arguments, stage = document.querySelector("#stage"), times = [];
    requestAnimationFrame(function frame(time) {
      stage.dispatchEvent(new WheelEvent("wheel", {deltaY: times.length % 80 < 50 ? -20 : 20, clientX: 600, clientY: 400}));
      stage.dispatchEvent(new KeyboardEvent("keydown", {key: times.length % 10 < 5 ? "ArrowLeft" : "ArrowRight"}));
      times.push(time) <= 160 ? requestAnimationFrame(frame) : done(times.slice(1).map((time, i) => time - times[i]));
    });"""


def state_of(server, ticket=None):
    with urlopen(server.address + "events") as events:
        states = (json.loads(line[6:]) for line in events if line.startswith(b"data: {"))
        return next(state for state in states if ticket in (None, state["ticket"]))


def show(browser, server):
    browser.get(server.address)
    until(lambda: browser.execute_script("return document.querySelector('canvas').dataset.version"))


@row("from a slider to the new rose window, beyond its nodes' time")
def slider(trial):
    with served(trial.build / "planeflow", ROOT / "graphs/rose-window.yaml") as server, open_browser() as browser:
        show(browser, server)
        delays = []
        for n in trial.random.sample(range(6, 12), 6) + list(range(13, 18)):
            browser.execute_async_script("setTimeout(arguments[0], 200)")
            delay = browser.execute_async_script(MOVE_SLIDER, n) / 1000
            state = state_of(server)
            delays.append(delay - min(state["seconds"], sum(node["report"]["seconds"] for node in state["graph"]["nodes"])))
        return [Cost(median(delays))]


def frame_time(trial, browser, count):
    """Of the slowest frame in ten."""
    svg = Scattered(trial, "cubics", count, side=1000).svg
    graph = trial.graph(map=f"{{op: fill, palette: [gold, teal, tomato], in: {{op: insert, in: {{op: svg, file: {svg}}}}}}}")
    with served(trial.build / "planeflow", graph) as server:
        show(browser, server)
        frames = sorted(browser.execute_async_script(PAN_AND_ZOOM))
        return Cost(frames[len(frames) * 9 // 10] / 1000)


@row("a slow frame of panning and zooming a map of over 200,000 faces", "a map of a few")
def pan(trial):
    with open_browser() as browser:
        return frame_time(trial, browser, 12_000), frame_time(trial, browser, 100)


@row("the server after 1,000 changes and pictures", "after 100")
def level(trial):
    with served(trial.build / "planeflow", ROOT / "graphs/venn.yaml") as server:
        costs = {}
        for ticket in range(1, 1001):
            urlopen(Request(f"{server.address}wish?ticket={ticket}&set=r%3D{trial.random.uniform(25, 45)}", method="POST")).close()
            seconds = state_of(server, ticket)["seconds"]
            urlopen(f"{server.address}picture?x0=-70&y0=-70&x1=70&y1=70&width=200&height=200").read()
            pages = int(Path(f"/proc/{server.pid}/statm").read_text().split()[1])
            costs[ticket] = Cost(seconds, pages * 4096 / 2**20)
        return [Cost.median([costs[last - k] for k in range(20)]) for last in (1000, 100)]
