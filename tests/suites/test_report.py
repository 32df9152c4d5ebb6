import re
import shutil
import subprocess
from html.parser import HTMLParser

import pytest

import reducer
from reducer.suites.report.page import Failure, write_report
from reducer.suites.results import cactus_figure

MARKUP = "<img src=x onerror=\"document.title='run'\"></svg><script>alert(1)</script>{{ 7 * 7 }}$^$"
OUTCOMES = {
    MARKUP: [("correct", 0.5), ("wrong", 0.1), ("time-out", 10.02), ("crash", 0.0)],
    "plain": [("correct", 0.01), ("correct", 0.1), ("correct", 1), ("unchecked", 6.89)],
}
RUNS = [
    {"counter": counter, "instance": f"{MARKUP}{number}", "family": ["aztec", MARKUP][number % 2]}
    | {"clauses": 30 * number, "verdict": verdict, "seconds": seconds}
    for counter, outcomes in OUTCOMES.items()
    for number, (verdict, seconds) in enumerate(outcomes)
]


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts += [data.strip()] * bool(data.strip())


def as_written(path):
    return path.read_text()


def in_chromium(path):
    if not (program := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    offline = [
        "--disable-background-networking",
        "--disable-component-update",
        "--host-resolver-rules=MAP * ~NOTFOUND",
    ]
    flags = [
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        f"--user-data-dir={path.parent / 'profile'}",
        *offline,
    ]
    done = subprocess.run([program, *flags, "--dump-dom", path.as_uri()], capture_output=True, timeout=100)
    return done.stdout.decode()


@pytest.mark.parametrize("opened", [as_written, in_chromium])
def test_the_page_has_every_part_and_names_stay_text(opened, tmp_path):
    failure = Failure("wrong", MARKUP, MARKUP, [MARKUP], f"{MARKUP} f.cnf", MARKUP)
    write_report(tmp_path / "report.html", "Bench", {"suite": MARKUP}, RUNS, [failure], 10)
    page = Page(opened(tmp_path / "report.html"))
    assert page.texts[0] == "Bench report" and f"{MARKUP} f.cnf" in " ".join(page.texts)
    assert not [tag for tag, given in page.tags if tag in ("img", "script") or given.keys() & {"src", "href"}]
    charts = [given["aria-label"] for _, given in page.tags if "aria-label" in given]
    assert charts == ["Cactus plot", "Counter 1 against counter 2", MARKUP, "aztec"]
    text = " | ".join(page.texts)
    assert (
        f"{MARKUP} | 1 | 1 | 1 | 1 | 0 | 15.125 |" in text and "plain | 3 | 0 | 0 | 0 | 1 | 2.000 |" in text
    )
    assert "aztec | 1 correct | , | 1 time-out | 2 correct" in text
    places = [re.findall(r"[-\d.]+", given["transform"]) for tag, given in page.tags if tag == "g"]
    assert len(places) > 16 and all(0 <= float(x) <= 720 and 0 <= float(y) <= 376 for x, y in places)


def test_the_cactus_plot_tells_time_outs_from_wrong_counts():
    figure = cactus_figure(RUNS, 10)
    figure.draw_without_rendering()
    (axes,), (legend,) = figure.axes, figure.legends
    assert legend.texts[0].get_text().endswith("1 of 4 correct, 1 WRONG, 1 timed out, 1 crashed")
    assert axes.get_title() and {"0.1", "1", "10"} <= {label.get_text() for label in axes.get_yticklabels()}


def test_a_second_bench_keeps_the_results_of_the_first(tmp_path, caplog, monkeypatch):
    monkeypatch.setattr("reducer.suites.results.find_spec", lambda name: None)
    reducer.generate_suite("tautologies", tmp_path, parameters={})
    for count in (3, 4):
        reducer.bench(tmp_path, commands=[f"sh -c 'echo s {count}' {{}}"])
    assert "earlier-1" in caplog.text
    assert "it printed 3; the true count is 4" in (tmp_path / "earlier-1/report.html").read_text()
    assert ",wrong," in (tmp_path / "earlier-1/results.csv").read_text()
    assert "No wrong count" in (tmp_path / "report.html").read_text()


def test_a_flag_in_a_counters_name_is_kept_on_one_line(tmp_path):
    runs = [run | {"counter": "mine --no-cache"} for run in RUNS]
    failure = Failure("crash", "mine --no-cache", "f.cnf", ["mine --no-cache crashed"], "mine")
    write_report(tmp_path / "report.html", "Bench", {}, runs, [failure], 10)
    page = (tmp_path / "report.html").read_text()
    assert page.count("--no-cache") == page.count('<span class="word">--no-cache</span>') > 0
