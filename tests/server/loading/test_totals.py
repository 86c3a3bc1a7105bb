"""Totals published before Catchbook, and the trends that join them to the survey."""

from io import StringIO

import numpy as np
import pandas as pd
import pytest
from django.core.management import call_command
from pytest import approx

from assessment.readers import FileError, ReadOptions
from assessment.report import build_report
from server.frame.models import Species
from server.jobs.models import Job
from server.loading.request import Request
from server.loading.services import load
from server.published.models import PublishedTotal
from server.stocks.assessing import assess, context_for
from server.stocks.inputs import gather
from server.stocks.models import Stock
from tests.server.builders import make_tablet, make_zone
from tests.server.landings.steps import approved_day, estimate, run_estimates, sign_in
from tests.server.loading.files import load_text
from tests.server.loading.test_offices_files import FILES

HEADER = "area,species,year,quarter,landings_t\n"


def trend(*flags):
    output = StringIO()
    call_command("trend", *flags, stdout=output)
    return pd.read_csv(StringIO(output.getvalue()), index_col="year")


@pytest.fixture
def harbour(coast):
    """Surveyed from July 2023 through 2024: 4 kg of sardine on every day."""
    zone = make_zone("Harbour", major=1, minor=0)
    tablet = make_tablet(zone)
    for month in pd.period_range("2023-07", "2024-12", freq="M"):
        approved_day(tablet, "Harbour-major-1", f"{month}-04", 1)
    run_estimates()
    return zone


def test_a_missing_quarter_leaves_its_year_unknown(db):
    request = Request(kind="totals", source=FILES / "quarterly-landings.csv")
    assert "tonnes are assumed" in " ".join(load(request).notes)
    years = trend()
    assert (years["landings_kg"] / 1000).tolist() == approx([1730, np.nan, 1370, 1180], nan_ok=True)
    assert years["source"].tolist() == ["published", "unknown", "published", "published"]
    assert "tonnes are assumed" in years["notes"][2020]
    assert not load(request).changed


def test_cmfris_oil_sardine_loads_with_its_species_and_unit(db, reference):
    source = reference / "public" / "oil-sardine-quarters.csv"
    options = ReadOptions(units={"": "t"})
    load(Request(kind="totals", source=source, species="IOS", options=options))
    expected = pd.read_csv(source).groupby("Year")["Kerala"].sum(min_count=4)
    years = trend("--area", "Kerala", "--species", "IOS")
    assert years["landings_kg"].dropna().to_dict() == (1000 * expected.dropna()).to_dict()
    assert years["source"][1956] == "unknown"


def test_a_total_is_never_added_to_an_estimate_of_the_same_place_and_time(harbour, client):
    before = estimate("--by", "zone,year")
    rows = [
        f"Harbour,SAR,{year},{quarter},1\n" for year in (2022, 2023, 2024) for quarter in "1234"
    ]
    load_text("totals", HEADER + "".join(rows))
    years = trend()
    assert years["landings_kg"].tolist() == approx([4000, 2000 + 4 * 184, 4 * 366])
    assert years["source"].tolist() == ["published", "published and estimated", "estimated"]
    pd.testing.assert_frame_equal(estimate("--by", "zone,year"), before)
    assert "Published, not estimated" in sign_in(client, "viewer").get("/admin/trends/").text


def test_a_yearly_total_is_not_added_to_its_own_quarters(coast):
    rows = [f"North,SAR,2020,{quarter},1\n" for quarter in "1234"]
    load_text("totals", HEADER + "".join(rows) + "North,SAR,2020,,4.1\n")
    assert trend()["landings_kg"].tolist() == [4100]


def test_a_stock_gains_the_years_of_the_areas_that_make_up_its_own(harbour, coast):
    rows = [
        "Harbour,SAR,2023,,5",
        "Harbour,SAR,2022,,3",
        "State 1,SAR,2021,,90",
        "North,SAR,2022,,7",
    ]
    load_text("totals", HEADER + "\n".join(rows))
    assert Job.objects.filter(kind="find stocks", zone_id=None).exists()
    stock = Stock.objects.create(name="Sardine", species=Species.objects.get(code="SAR"))
    stock.zones.set([harbour])
    inputs = gather(stock)
    assert [(each["year"], each["catch"], each["effort"]) for each in inputs["years"]] == [
        (2022, 3, None),
        (2023, 5, None),
        (2024, approx(4 * 0.366), approx(4 * 366)),
    ]
    outcome = assess(inputs)
    report = build_report(outcome, context_for(inputs, outcome)).to_html()
    assert "published, not estimated (as published for Harbour)" in report

    stock.zones.add(coast.north)
    assert [(each["year"], each["landings_kg"]) for each in gather(stock)["trend"]] == [
        (2022, 10_000)
    ]


def test_other_figures_need_replace_and_a_period_must_be_over(coast):
    load_text("totals", HEADER + "North,SAR,2020,1,1\n")
    with pytest.raises(FileError, match="give --replace"):
        load_text("totals", HEADER + "north,SAR,2020,1,2\n")
    load_text("totals", HEADER + "north,SAR,2020,1,2\n", replace=True)
    assert [each.landings_kg for each in PublishedTotal.history.all()] == [2000, 1000]
    with pytest.raises(FileError, match="2099-Q1 is not over"):
        load_text("totals", HEADER + "North,SAR,2099,1,2\n")
