"""Drives `planeflow serve` in a browser, and over plain sockets. The first argument is the program."""
import contextlib
import http.client
import json
import re
import socket
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from urllib.parse import urlsplit

from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By

from session import open_browser, served, until

PROGRAM = Path(sys.argv.pop(1)).resolve()
RED, BLUE, WHITE = [255, 0, 0], [0, 0, 255], [255, 255, 255]
GRAPH = """\
params: {r: 20, at: [50, 50], ink: red}
nodes:
  disc: {op: attribute, in: {op: circle, center: at, radius: r}, set: {name: 'Ayr'}}
  map:  {op: fill, in: {op: insert, in: disc}, color: ink}
  page: {op: render, in: map, view: [0, 0, 100, 100], file: a.png}
"""


class Served(unittest.TestCase):
    def setUp(self):
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))
        self.save(GRAPH)
        self.server = self.enterContext(served(PROGRAM, "g.yaml"))
        self.port = urlsplit(self.server.address).port

    def save(self, text):
        Path("saved").write_text(text)
        Path("saved").replace("g.yaml")


class Page(Served):
    @classmethod
    def setUpClass(cls):
        cls.browser = cls.enterClassContext(open_browser())

    def setUp(self):
        super().setUp()
        self.browser.get(self.server.address)
        until(lambda: self.color_at(50, 50) == RED)

    def tearDown(self):
        self.assertEqual([line for line in self.browser.get_log("browser") if line["source"] in ("javascript", "security")], [])
        self.assertFalse(Path("a.png").exists())

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def text(self, selector):
        return self.browser.execute_script("return document.querySelector(arguments[0]).textContent", selector)

    def texts(self, selector):
        return self.browser.execute_script("return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)

    def choose(self, node):
        until(lambda: node in self.texts("#nodes b"))
        self.browser.execute_script("[...document.querySelectorAll('#nodes b')].find(b => b.textContent === arguments[0]).click()", node)

    def enter(self, param, value):
        self.browser.execute_script("""
            const input = document.getElementById(arguments[0]);
            input.value = arguments[1];
            for (const kind of ["input", "change"]) input.dispatchEvent(new Event(kind));""", f"param-{param}", value)

    def offset_of(self, x, y):
        """From the middle of the stage, while the page is fitted."""
        size = self.find("#stage").size
        scale = 0.92 * min(size["width"], size["height"]) / 100
        return round(scale * (x - 50)), round(scale * (y - 50))

    def color_at(self, x, y):
        return self.browser.execute_script("""
            const canvas = document.querySelector("canvas"), [x, y] = arguments;
            return [...canvas.getContext("2d").getImageData(canvas.width / 2 + x, canvas.height / 2 + y, 1, 1).data.slice(0, 3)];
            """, *self.offset_of(x, y))

    def move_to(self, x, y):
        return ActionChains(self.browser, duration=0).move_to_element_with_offset(self.find("#stage"), *self.offset_of(x, y))

    def test_a_save_redraws_and_runs_only_what_changed(self):
        self.save(GRAPH.replace("red", "blue"))
        until(lambda: self.color_at(50, 50) == BLUE)
        self.assertEqual([item.get_attribute("class") for item in self.browser.find_elements(By.CSS_SELECTOR, "#nodes li")],
                         ["cached", "computed", "computed"])

    def test_a_mistake_has_its_line_and_the_picture_stays(self):
        self.save(GRAPH.replace("op: insert", "op: insrt"))
        until(lambda: "g.yaml:4:29: error" in self.text("#messages"))
        self.assertEqual(self.text("#nodes .failed b"), "map")
        self.assertEqual(self.color_at(50, 50), RED)
        self.save(GRAPH)
        until(lambda: not self.find("#messages").is_displayed())

    def test_a_slider_gives_the_words_that_do_the_same(self):
        self.assertEqual(self.color_at(75, 50), WHITE)
        self.find("input[type=range]").send_keys(Keys.ARROW_RIGHT * 10)
        until(lambda: self.color_at(79, 50) == RED)
        self.assertEqual(self.text("#words"), "--set r=30")
        self.find("#reset").click()
        until(lambda: self.color_at(75, 50) == WHITE)
        self.assertEqual(Path("g.yaml").read_text(), GRAPH)

    def test_an_edit_of_a_param_wins_over_its_slider_and_over_no_other(self):
        self.enter("r", 40)
        self.enter("ink", "#0000ff")
        until(lambda: self.color_at(85, 50) == BLUE)
        self.save(GRAPH.replace("r: 20", "r: 40"))
        until(lambda: self.text("#words") == "--set 'ink=#0000ff'")
        self.save(GRAPH)
        until(lambda: self.color_at(85, 50) == WHITE and self.color_at(50, 50) == BLUE)
        self.assertEqual(self.find("#param-r").get_property("value"), "20")

    def test_one_param_is_reset_even_if_it_made_a_mistake(self):
        self.enter("ink", "#0000ff")
        self.enter("r", -1)
        until(lambda: "must be at least 0" in self.text("#messages") and self.find("[aria-label='Reset r']").is_displayed())
        self.find("[aria-label='Reset r']").click()
        until(lambda: self.color_at(65, 50) == BLUE and self.find("#param-r").get_property("value") == "20")
        self.assertEqual(self.text("#yaml"), 'ink: "#0000ff"')

    def test_the_yaml_means_what_the_controls_do(self):
        self.save(GRAPH.replace("ink: red", "ink: red, label: Ayr, code: '007', shown: true, sizes: [1, 2, 3]"))
        until(lambda: "sizes" in self.texts(".param label"))
        for name, value in {"r": 30, "ink": "#0000ff", "label": "No: #1", "code": "008", "sizes": "[4, 5, 6]"}.items():
            self.enter(name, value)
        self.find("#param-shown[type=checkbox]:checked").click()
        lines = ["r: 30", 'ink: "#0000ff"', 'label: "No: #1"', 'code: "008"', "sizes: [4, 5, 6]", "shown: false"]
        until(lambda: self.text("#yaml").split("\n") == lines)
        self.save(GRAPH.replace("{r: 20, at: [50, 50], ink: red}", "\n  ".join(["", "at: [50, 50]", *lines])))
        until(lambda: not self.find("#changes").is_displayed() and self.color_at(77, 50) == BLUE)
        self.assertEqual(self.find("#param-label").get_property("value"), "No: #1")

    def test_a_slider_suits_its_value_and_a_formula_is_shown(self):
        self.save(GRAPH.replace("ink: red", "ink: red, tilt: 0, phase: 0.0, alpha: 0.8, n: 3, width: 2.0, shift: -15, d: 2 * r"))
        until(lambda: self.texts(".formula") == ["= 2 * r"])
        ranges = "return [...document.querySelectorAll('[type=range]')].map(e => [e.min, e.max, e.step].join(' '))"
        self.assertEqual(self.browser.execute_script(ranges),
                         ["0 40 1", "-180 180 1", "-1 1 0.01", "0 1.6 0.01", "0 10 1", "0 4 0.1", "-30 30 1", "0 80 1"])

    def test_the_view_follows_a_picture_that_outgrows_it_unless_it_was_moved(self):
        self.choose("map")
        until(lambda: self.color_at(88, 50) == RED)
        self.enter("r", 60)
        self.enter("ink", "#0000ff")
        until(lambda: self.color_at(88, 50) == BLUE and self.color_at(97, 50) == WHITE)
        self.find("#stage").send_keys("+-")
        self.enter("r", 200)
        until(lambda: self.color_at(97, 50) == BLUE)

    def test_an_error_stays_while_its_cause_is_sought_and_leads_to_its_place(self):
        self.save(GRAPH.replace("color: ink", "color: ink, at: [80, 50]"))
        until(lambda: "no bounded face" in self.text("#messages"))
        self.choose("disc")
        until(lambda: "length125.664" in self.text("#node-facts"))
        self.assertEqual(self.texts("#nodes .failed b"), ["map"])
        self.assertLessEqual(self.find("#stage").rect["y"] + self.find("#stage").rect["height"], self.find("#messages").rect["y"] + 1)
        self.find("#messages button").click()
        until(lambda: self.text("#coordinates") == "80, 50" and self.find("#crosshair").is_displayed())
        self.save(GRAPH)
        until(lambda: not self.find("#messages").is_displayed())

    def test_a_node_that_is_chosen_during_a_mistake_is_shown_after_it(self):
        self.save(GRAPH.replace("op: insert", "op: insrt"))
        until(self.find("#messages").is_displayed)
        self.choose("disc")
        self.assertIn("disc will be shown when", self.text("#toast"))
        self.save(GRAPH)
        until(lambda: "namedisc" in self.text("#node-facts"))

    def test_many_nodes_keep_their_names_and_a_failed_one_comes_into_view(self):
        names = [f"grown_outline_{i}" for i in range(50)]
        graph = "nodes:\n" + "".join(f"  {name}: {{op: circle, center: [0, 0], radius: 1}}\n" for name in names)
        graph += f"  all: {{op: insert, in: [{', '.join(names)}]}}"
        self.save(graph)
        until(lambda: self.texts("[aria-selected=true] b") == ["all"])
        self.assertTrue(self.browser.execute_script("""return [...document.querySelectorAll("#nodes :is(p, span)")].every(
            e => e.scrollWidth <= e.clientWidth && e.scrollHeight <= e.clientHeight)"""))
        self.save(graph.replace("radius: 1", "radius: -1", 1))
        until(lambda: self.texts("#nodes .failed b") == names[:1])
        self.assertEqual(self.find(".flow").get_property("scrollTop"), 0)

    def test_loops_tables_and_lone_points_are_shown_for_what_they_are(self):
        Path("t.csv").write_text("town,people\n" + "Ayr,46982.125\n" * 600)
        self.save(GRAPH + "  rows: {op: table, file: t.csv}\n"
                          "  dots: {op: repeat, for: {i: 3}, each: [[i, disc.width], [i, 0]]}\n"
                          "  dot: {op: repeat, for: {i: 1}, each: [[60, disc.width]]}\n")
        self.choose("dot")
        until(lambda: self.find("#marker").text == "dot [60, 40]" and self.color_at(50, 50) == RED)
        self.choose("dots")
        until(lambda: re.search("typepoints.*count6", self.text("#node-facts")))
        self.choose("rows")
        until(lambda: "first 500 of 600" in self.text("#table"))
        self.assertEqual(self.texts("#table tr:first-child > *"), ["index", "town", "people", "0", "Ayr", "46982.125"])
        self.assertFalse(self.find("#messages").is_displayed())

    def test_a_point_is_dragged_in_the_picture(self):
        ActionChains(self.browser, duration=0).drag_and_drop_by_offset(self.find(".handle"), *self.offset_of(75, 25)).perform()
        until(lambda: self.color_at(85, 15) == RED and self.color_at(45, 55) == WHITE)
        x, y = json.loads(re.fullmatch(r"--set 'at=(.*)'", self.text("#words"))[1])
        self.assertLess(abs(x - 75) + abs(y - 25), 1)

    def test_pointing_tells_the_face_and_a_click_copies_a_place_in_it(self):
        self.move_to(62, 58).perform()
        until(lambda: "face0nameAyr" in self.text("#element-facts"))
        self.assertEqual([round(float(word)) for word in self.text("#coordinates").split(",")], [62, 58])
        self.move_to(62, 58).click().perform()
        until(lambda: self.text("#toast").endswith(" [50, 50]"))

    def test_the_keyboard_chooses_nodes_and_zooms_sharply(self):
        self.find("#stage").send_keys("++")
        edge = 50 + 20 * 1.5 ** 2
        until(lambda: self.color_at(edge - 0.5, 50) != WHITE and self.color_at(edge - 1.5, 50) == RED and self.color_at(edge + 0.6, 50) == WHITE)
        self.find("#nodes").send_keys(Keys.HOME)
        until(lambda: self.color_at(50, 55) == WHITE and "length125.664" in self.text("#node-facts"))

    def test_markup_stays_text(self):
        mark = "<img id=mark src=x>"
        self.save(GRAPH.replace("Ayr", "${label}").replace("ink: red", f"ink: blue, label: '{mark}'").replace("  page:", f"  '{mark}':"))
        until(lambda: self.color_at(50, 50) == BLUE)
        self.move_to(60, 50).perform()
        until(lambda: mark in self.text("#element-facts") and mark in self.text("#nodes"))
        self.save(GRAPH.replace("op: insert", f"op: '{mark}'"))
        until(lambda: mark in self.text("#messages"))
        self.assertEqual(self.browser.find_elements(By.ID, "mark"), [])

    def test_the_page_says_when_the_server_has_gone_and_carries_on_after(self):
        self.enter("r", 40)
        self.server.kill()
        until(self.find("#gone").is_displayed)
        self.save(GRAPH.replace("red", "blue"))
        with served(PROGRAM, "g.yaml", port=self.port):
            until(lambda: self.color_at(85, 50) == BLUE and not self.find("#gone").is_displayed())

    def test_another_graph_at_the_same_port_starts_afresh(self):
        self.enter("r", 40)
        self.find("#stage").send_keys("+++")
        self.server.kill()
        until(self.find("#gone").is_displayed)
        Path("other.yaml").write_text(GRAPH.replace("red", "blue"))
        with served(PROGRAM, "other.yaml", port=self.port):
            until(lambda: self.browser.title.startswith("other.yaml"))
            until(lambda: self.color_at(50, 50) == BLUE and self.color_at(75, 50) == WHITE)
            self.assertFalse(self.find("#changes").is_displayed())


class Requests(Served):
    def ask(self, path, method="GET", **headers):
        connection = self.enterContext(contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=30)))
        connection.request(method, path, headers={name.replace("_", "-"): value for name, value in headers.items()})
        return connection.getresponse()

    def state_after(self, query, ticket):
        self.ask(f"/wish?ticket={ticket}&{query}", "POST")
        states = (json.loads(line[6:]) for line in self.ask("/events") if line.startswith(b"data: {"))
        return next(state for state in states if state["ticket"] == ticket)

    def test_only_its_own_page_is_answered(self):
        self.assertEqual([self.ask("/").status, self.ask("/", Host=f"localhost:{self.port}").status], [200, 200])
        for headers in ({"Host": "example.test"}, {"Origin": "http://example.test"}, {"Sec_Fetch_Site": "cross-site"}):
            self.assertEqual(self.ask("/wish?ticket=1", "POST", **headers).status, 403)
        for path in ("/g.yaml", "/../g.yaml", "//etc/hostname"):
            self.assertEqual(self.ask(path).status, 404)

    def test_oversized_and_malformed_requests_are_refused(self):
        self.assertEqual(self.ask("/wish?ticket=1", "POST", Content_Length="9999999999").status, 413)
        self.assertEqual(self.ask("/wish?ticket=1").status, 405)
        self.assertEqual(self.ask("/" + "a" * 20_000).status, 414)
        for query in ("", "x0=0&y0=0&x1=0&y1=1&width=9&height=9", "x0=0&y0=0&x1=1&y1=1&width=1e9&height=9"):
            self.assertEqual(self.ask(f"/picture?{query}").status, 400)

    def test_head_is_get_without_the_body(self):
        size = len(self.ask("/").read())
        for path, header in (("/", f"Content-Length: {size}"), ("/events", "Content-Type: text/event-stream")):
            with socket.create_connection(("127.0.0.1", self.port), timeout=30) as connection:
                connection.sendall(f"HEAD {path} HTTP/1.1\r\nHost: 127.0.0.1:{self.port}\r\n\r\n".encode())
                head, body = connection.makefile(newline="").read().split("\r\n\r\n")
            self.assertEqual((head.split()[1], body), ("200", ""))
            self.assertIn(header, head.split("\r\n"))
        refusal = self.ask("/wish?ticket=1", "HEAD")
        self.assertEqual((refusal.status, refusal.headers["Allow"]), (405, "POST"))

    def test_slow_clients_hold_nothing_up(self):
        for _ in range(40):
            self.enterContext(socket.create_connection(("127.0.0.1", self.port))).send(b"GET / HT")
        self.assertEqual(self.state_after("set=r%3D5", 7)["settings"], ["r=5"])

    def test_a_param_from_the_page_reads_no_other_file(self):
        for name in "12":
            Path(f"{name}.csv").write_text("x,y\n1,2\n")
        self.save("params: {n: 1}\nnodes: {dots: {op: points, file: $n.csv}}")
        until(lambda: self.state_after("node=dots", 1)["graph"].get("shown") == "dots")
        self.assertEqual(self.state_after("set=n%3D1", 2)["messages"], [])
        self.assertIn("cannot make the graph read '2.csv'", self.state_after("set=n%3D2", 3)["messages"][0]["text"])

    def test_a_value_for_a_param_that_has_changed_or_gone_is_dropped(self):
        stamp = self.state_after("", 1)["graph"]["params"][0]["stamp"]
        query = f"set=r%3D5&over={stamp}&set=gone%3D1&over={stamp}"
        self.assertEqual(self.state_after(query, 2)["settings"], ["r=5"])
        self.save(GRAPH.replace("r: 20", "r: 21"))
        state = self.state_after(query, 3)
        self.assertEqual((state["settings"], state["messages"]), ([], []))

    def test_a_mistake_in_params_below_the_nodes_is_not_the_last_node_s(self):
        self.save("nodes:\n  disc: {op: circle, center: [0, 0], radius: r}\n  map: {op: insert, in: disc}\nparams:\n  r: 2 * sqr(3)\n")
        self.assertEqual([message["node"] for message in self.state_after("", 1)["messages"]], ["disc"])

    def test_a_new_wish_cancels_the_run(self):
        self.save("params: {n: 1}\nnodes:\n  slow: {op: repeat, for: {i: n}, each: {op: distance_field, in: [[i, 0]], box: [0, 0, 1, 1], size: 1500}}")
        until(lambda: self.state_after("node=slow", 1)["graph"].get("shown") == "slow")
        self.ask("/wish?ticket=2&set=n%3D5000", "POST")
        next(line for line in self.ask("/events") if b"slow[i=" in line)
        self.assertEqual(self.state_after("set=n%3D2", 3)["messages"], [])

    def test_a_port_that_is_taken_is_an_error(self):
        done = subprocess.run([PROGRAM, "serve", "g.yaml", "--port", str(self.port)], capture_output=True, text=True, timeout=30)
        self.assertEqual(done.returncode, 1)
        self.assertIn("give another with --port", done.stderr)


if __name__ == "__main__":
    unittest.main()
