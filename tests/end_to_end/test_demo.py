"""The demo as a newcomer runs it."""

import re
import socket
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from filelock import FileLock

from server.demo.coast import SPECIES, Fishing
from server.demo.files import record_tables
from server.demo.home import LOCK
from server.demo.population import Population
from server.demo.sea import Sea
from tests.assessment import simulated_stock
from tests.browser import chromium_page, sign_in
from tests.processes import Installation

# Fixed, because the draw of the programme follows the calendar.
TODAY = date(2026, 1, 20)
NUMBER = r" +([\d,.]+)"
BESIDE_TRUTH = rf"{NUMBER}{NUMBER} to{NUMBER}{NUMBER}"


def numbers(texts):
    return [float(text.replace(",", "")) for text in texts]


def check_landings(printed):
    rows = re.findall(rf"^  ([A-Za-z ]+?){BESIDE_TRUTH} +\S+ %$", printed, re.MULTILINE)
    rows = {name: numbers(figures) for name, *figures in rows}
    assert len(rows) == 3 + len(SPECIES) + 1
    true_tonnes = Sea(1, TODAY).true_landings()["true_kg"].sum() / 1000
    assert rows["Whole coast"][3] == round(true_tonnes)
    for estimate, low, high, true in rows.values():
        assert high - low < 0.4 * estimate
        # The interval spans about four standard errors, so this allows three.
        assert abs(estimate - true) < 0.75 * (high - low)
    held, months = numbers(re.search(r"truth in (\d+) of (\d+)", printed).groups())
    assert months == 3 * 60 - 5  # The harbour is closed for all of July.
    assert held / months > 0.85


def check_stocks(printed):
    verdicts = r" {2,}([a-z ]+?) {2,}(?:in doubt: or [a-z ]+? {2,})?([a-z ]+)$"
    statuses = re.findall(rf"^  Simulated (\w+){verdicts}", printed, re.MULTILINE)
    assert statuses == [
        ("bream", "overfished", "overfished"),
        ("mackerel", "fully fished", "fully fished"),
        ("sardine", "healthy", "healthy"),
        ("seerfish", "not assessable", "healthy"),
    ]
    fishing = re.findall(f"^    Fishing{verdicts}", printed, re.MULTILINE)
    assert fishing == [(each, each) for each in ("overfishing", "full fishing", "light fishing")]
    for estimate, low, high, true in map(numbers, re.findall("MSY tonnes" + BESIDE_TRUTH, printed)):
        assert low < true < high and estimate < 1.5 * true
    assert printed.count("MSY tonnes") == printed.count("VPA's F") == 3
    for label, tolerance in (("Linf cm", 0.08), ("K a year", 0.15)):
        rows = re.findall(label + BESIDE_TRUTH, printed)
        assert len(rows) == 3
        for estimate, _, _, true in map(numbers, rows):
            assert estimate == pytest.approx(true, rel=tolerance)
    rows = re.findall(r"(?:Depletion|SPR(?: in \d+)?)" + BESIDE_TRUTH, printed)
    assert len(rows) == 9
    for estimate, _, _, true in map(numbers, rows):
        assert estimate == pytest.approx(true, abs=0.13)


def check_admin(home, password):
    with Installation(home).serving("--no-worker") as server, chromium_page(server.url) as page:
        sign_in(page, "admin", password)
        report = page.locator("a[href$='report.html']").first.get_attribute("href")
        assert "Simulated bream" in page.request.get(report).text()
        assert "worsening" in page.inner_text("body")
        page.get_by_role("link", name="Simulated bream").click()
        assert page.locator("svg[aria-label*='year by year'] circle").count() == 2 * 5
        assert "Cut effort by" in page.inner_text("body")
        assert "by the integrated route" in page.inner_text("body")
        page.goto("/admin/review/")
        assert "Unusual basket weight" in page.inner_text("body")


@pytest.mark.sqlite_only
@pytest.mark.long
def test_the_demo_finds_the_truth_and_leaves_real_data_alone(tmp_path):
    real = tmp_path / "catchbook.sqlite3"
    real.write_bytes(b"real data")
    installation = Installation(tmp_path, DATABASE_URL=f"sqlite:///{real}")

    done = installation.run("demo", "--no-serve", "--today", TODAY)

    assert sorted(path.name for path in tmp_path.iterdir()) == [real.name, "demo"]
    assert real.read_bytes() == b"real data"
    check_landings(done.stdout)
    check_stocks(done.stdout)
    plan = " ".join(done.stdout.partition("The plan for the whole coast")[2].split())
    assert "Simulated bream" in plan and "less effort by Trawl" in plan
    assert "1 with a conflicting resend),\n1 returned to its tablet, 23 months" in done.stdout
    assert "% Assessing stocks\n" in done.stderr
    check_admin(tmp_path / "demo", re.search(r"password (\S+)", done.stderr)[1])


@pytest.fixture
def busy_port():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        yield taken.getsockname()[1]


@pytest.mark.sqlite_only
def test_a_busy_port_stops_it_at_once_and_the_next_run_starts_afresh(tmp_path, busy_port):
    def start():
        return Installation(tmp_path).run("demo", "--port", busy_port, check=False)

    first = start()
    assert first.returncode == 1
    assert "Try another --port" in first.stderr
    assert "Simulating" not in first.stderr

    earlier = tmp_path / "demo" / "catchbook.sqlite3"
    earlier.touch()
    with FileLock(tmp_path / "demo" / LOCK):
        assert "Another demo is running" in start().stderr
    assert earlier.exists()
    start()
    assert not earlier.exists()


def test_a_folder_that_the_demo_did_not_make_is_left_alone(tmp_path, busy_port):
    (tmp_path / "demo").mkdir()
    (tmp_path / "demo" / "notes.txt").write_text("Mine")
    done = Installation(tmp_path).run("demo", "--port", busy_port, check=False)
    assert "was not made by the demo" in done.stderr
    assert [path.name for path in (tmp_path / "demo").iterdir()] == ["notes.txt"]


def test_a_seed_gives_the_same_records_again():
    visits = [("Harbour 1", date(2025, 3, day)) for day in (4, 6, 8)]
    first, again, other = (record_tables(Sea(seed, TODAY), visits) for seed in (5, 5, 6))
    assert first["landings"]
    assert first == again != other


@pytest.mark.parametrize("life", [each.life for each in SPECIES if each.life])
def test_the_true_spr_agrees_with_a_simulation_of_single_fish(life):
    names = ("linf", "k", "m", "maturity_length")
    trawl = Fishing(f=0.8 * life.m, cm=0.45 * life.linf)
    stock = simulated_stock.Stock(
        **{name: getattr(life, name) for name in names},
        f=trawl.f,
        l50=trawl.cm,
        l95=1.2 * trawl.cm,
        linf_cv=0.07,
    )
    months = [date(2024, month, 1) for month in range(1, 13)]
    trawled = replace(life, fishing={"TRAWL": trawl})
    population = Population(trawled, months, {"TRAWL": np.ones(12)}, np.random.default_rng(0))
    assert population.spr(2024) == pytest.approx(simulated_stock.true_spr(stock), abs=0.003)


def test_the_true_figures_of_a_steady_stock_agree_with_each_other(monkeypatch):
    monkeypatch.setattr("server.demo.population.YEAR_CLASS_SD", 0)
    months = [date(2024, month, 1) for month in range(1, 13)]
    life = next(each.life for each in SPECIES if each.code == "BRM")

    def fished_at(effort):
        return Population(life, months, {"TRAWL": np.full(12, effort)}, np.random.default_rng(0))

    stock = fished_at(1)
    assert stock.depletion(2024) == pytest.approx(stock.spr(2024), rel=0.02)
    assert stock.f_of_lengths([2024], 20, 30) == pytest.approx(life.fishing["TRAWL"].f, rel=1e-3)
    best = max(fished_at(effort).catch(12) for effort in np.arange(0.3, 1.3, 0.1))
    assert stock.msy(2024) == pytest.approx(best, rel=0.03)
