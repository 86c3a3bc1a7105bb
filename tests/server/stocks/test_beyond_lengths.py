"""Standard effort, the catch-only view, the size spectrum and the file for Stock Synthesis."""

import re
from datetime import date
from io import BytesIO
from zipfile import ZipFile

import numpy as np
import pytest
from django.utils.html import strip_tags
from pytest import approx

from assessment.synthesis import read_synthesis
from server.access.roles import Role
from server.frame.models import Species
from server.jobs.running import run_waiting_jobs
from server.published.models import PublishedTotal
from server.stocks.community import community
from server.stocks.inputs import gather
from server.stocks.models import Run
from tests.server.builders import make_user
from tests.server.stocks.test_through_time import SAMPLE, define, survey, visit


@pytest.fixture
def viewer(client, db):
    client.force_login(make_user(Role.VIEWER))
    return client


def fleet_day(day, fleet, **changes):
    """`fleet` has each gear's boats, and what one of them caught of each species."""
    body = visit(day, **changes)
    body["periods"][0]["tallies"] = [
        {
            "gear": gear,
            "boats_landed": boats,
            "boats": [
                {"boat": "1", "catches": [{"species": s, "weight_kg": kg} for s, kg in own.items()]}
            ],
        }
        for gear, (boats, own) in fleet.items()
    ]
    return body


def test_a_fleet_that_turns_to_trawls_does_not_hide_a_falling_stock(harbour):
    """The stock halves. A trawl trip catches five times a gillnet's, and there are more of them."""
    years = {2023: (1.0, 1, 9), 2024: (0.5, 6, 4)}
    survey(
        harbour,
        *(
            fleet_day(
                f"{year}-{month:02}-04",
                {"TRAWL": (trawls, {"SAR": 100 * stock}), "GILL": (nets, {"SAR": 20 * stock})},
            )
            for year, (stock, trawls, nets) in years.items()
            for month in range(1, 13)
        ),
    )
    inputs = gather(define(harbour))
    first, last = (row["catch"] / row["effort"] for row in inputs["years"])
    assert last / first == approx(0.5, rel=1e-3)  # Over plain trips it would rise by a fifth.
    assert inputs["years"][0]["effort"] == approx(10 * 365)
    assert "standardised" in inputs["effort_note"]


def publish_schaefer_catches(years):
    """A simulated stock with r 0.5 and K 1,000 t, so an MSY of 125 t."""
    biomass, sardine = 600, Species.objects.get(code="SAR")
    for year, rate in zip(years, np.linspace(0.15, 0.36, len(years)), strict=True):
        period = {"first_month": date(year, 1, 1), "months": 12}
        PublishedTotal.objects.create(species=sardine, landings_kg=1000 * rate * biomass, **period)
        biomass += 0.5 * biomass * (1 - biomass / 1000) - rate * biomass


def test_a_species_without_lengths_gets_a_weaker_view_and_no_status(coast, viewer):
    publish_schaefer_catches(range(2000, 2022))
    page = viewer.get("/admin/catch-only/", {"species": "SAR"})
    # A third of it is left. Its catches are steady, so CMSY's own guess is that most is.
    little, _, most = page.context["beliefs"]
    assert little["msy_low"] < 125 < little["msy_high"] and most["msy"] > 125
    assert all(words in page.text for words in ("weaker", "not a status", "assumed medium"))
    assert not any(word in page.text for word in ("healthy", "overfished", "`"))

    define(coast.north, coast.south)
    run_waiting_jobs()
    run = Run.objects.get()
    assert run.summary["status"] == "not assessable"
    report = viewer.get(f"/admin/stocks/runs/{run.pk}/report.html").text
    assert "From catches alone: a weaker view" in report
    workbook = viewer.get(f"/admin/stocks/runs/{run.pk}/tables.xlsx").content
    cells = ZipFile(BytesIO(workbook))
    for text in (
        report.partition("</style>")[2],
        *(cells.read(x).decode() for x in cells.namelist()),
    ):
        assert not re.search(r"(?<![\w-])--[a-z]", strip_tags(text))
    assert ">1 to 40\xa0%<" in report
    refusal = viewer.get(f"/admin/stocks/runs/{run.pk}/data.ss")
    assert (refusal.status_code, "needs both length samples" in refusal.text) == (400, True)


def test_a_gap_in_the_years_is_not_bridged_and_a_measured_species_is_not_offered(harbour, viewer):
    publish_schaefer_catches([*range(2000, 2008), *range(2009, 2015)])
    assert "there are 8." in viewer.get("/admin/catch-only/", {"species": "SAR"}).text
    survey(harbour, visit("2024-01-04", length_samples=[SAMPLE]))
    assert not viewer.get("/admin/catch-only/").context["offered"]


def community_day(year, b, species):
    """Weights of 0.01 L³ that follow a power law. Each species holds 8 cm of it, from 10 cm up."""
    landed, samples = {}, []
    for place, code in enumerate(species):
        lower = np.arange(8.0) + 10 + 8 * place
        grams = 0.01 * np.array([lower, lower + 0.5, lower + 1]) ** 3
        number = 1e7 * (grams[0] ** (b + 1) - grams[2] ** (b + 1))
        landed[code] = round(number @ grams[1] / 1e6, 3)
        # As many are measured of a rare species as of a common one.
        counts = np.round(2000 * number / number.sum())
        classes = [{"lower_cm": cm, "count": int(n)} for cm, n in zip(lower, counts, strict=True)]
        samples.append(SAMPLE | {"species": code, "classes": classes})
    return fleet_day(f"{year}-01-04", {"TRAWL": (4, landed)}, length_samples=samples)


def test_the_size_spectrum_is_that_of_the_landings_in_years_that_can_be_compared(harbour, viewer):
    codes = list("ABCDE")
    for code in codes:
        Species.objects.create(code=code, name=code, weight_a=0.01, weight_b=3)
    assert "Too few species" in viewer.get("/admin/size-spectrum/").text
    days = [(2022, -1.5, codes[:2]), (2023, -1.5, codes), (2024, -2.0, codes)]
    survey(harbour, *(community_day(*each) for each in days))
    found = community([harbour.pk])
    assert {row["year"]: row["b"] for row in found.years} == approx(
        {2023: -1.5, 2024: -2}, abs=0.02
    )
    assert found.left_out == {2022: "Species measured: 2, with 100\xa0% of landings."}
    page = viewer.get("/admin/size-spectrum/", {"area": "State 1"}).text
    assert f"{found.years[-1]['b']:.2f}" in page


def test_a_run_gives_its_data_to_stock_synthesis(harbour, viewer, tmp_path):
    sample = SAMPLE | {"classes": [{"lower_cm": cm, "count": 9} for cm in (12, 13)]}
    days = (visit(f"2024-{month:02}-04", length_samples=[sample]) for month in range(1, 13))
    survey(harbour, *days)
    define(harbour)
    run_waiting_jobs()
    file = tmp_path / "data.ss"
    file.write_bytes(viewer.get(f"/admin/stocks/runs/{Run.objects.get().pk}/data.ss").content)
    # Four trawlers a day at 100 kg, in a leap year.
    assert read_synthesis(file).catches["catch"].tolist() == approx([0.4 * 366])
