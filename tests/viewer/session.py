"""A running `planeflow serve`, and a headless Chromium on its page. The benchmark uses them too."""
import contextlib
import subprocess
import time

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

PATIENCE = 30  # seconds; only so that a broken viewer fails a test instead of hanging it


@contextlib.contextmanager
def served(program, graph, *options, port=0):
    """Yields the process, which has its `address`."""
    with subprocess.Popen([program, "serve", graph, "--port", str(port), "--no-cache", *options], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            server.address = server.stdout.readline().strip()
            yield server
        finally:
            server.kill()


def open_browser():
    options = webdriver.ChromeOptions()
    for flag in ("headless=new", "no-sandbox", "disable-dev-shm-usage", "disable-background-networking", "window-size=1400,900",
                 "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
        options.add_argument(f"--{flag}")
    return webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)


def until(holds):
    end = time.monotonic() + PATIENCE
    while not (found := holds()):
        if time.monotonic() > end:
            raise TimeoutError("the page never came to show this")
        time.sleep(0.02)
    return found
