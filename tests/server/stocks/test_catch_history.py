"""Published totals as the integrated model's catch history."""

import numpy as np
import pytest

from server.jobs.models import Job
from server.stocks.assessing import fishery_in
from server.stocks.inputs import gather
from tests.server.loading.files import load_text
from tests.server.stocks.test_through_time import SAMPLE, define, survey, visit

# Four trawlers a day with 100 kg each, for 30 days.
JUNE_KG = 12_000


@pytest.fixture
def stock(harbour):
    """The survey has June 2023, and the first halves of 2024 and 2025."""
    months = ["2023-06", *(f"{year}-0{month}" for year in (2024, 2025) for month in range(1, 7))]
    survey(harbour, *(visit(f"{month}-04", length_samples=[SAMPLE]) for month in months))
    return define(harbour)


def publish(*rows, area="Harbour"):
    text = "".join(f"{area},SAR,{row}\n" for row in rows)
    load_text("totals", f"area,species,year,quarter,landings_t\n{text}")


def test_totals_fill_the_years_that_the_survey_lacks_and_nothing_counts_twice(stock):
    Job.objects.all().delete()
    publish("2018,,100", "2019,,0", "2023,,140", "2024,,999")
    publish(*(f"{year},{quarter},30" for year in (2018, 2022) for quarter in (1, 2, 3, 4)))
    publish("2021,1,30")
    assert Job.objects.filter(kind="find stocks").exists()
    inputs = gather(stock)
    table = fishery_in(inputs)
    yearly = table[table["month"].isna()].set_index("year")
    tonnes = {2018: 100, 2019: 0, 2020: np.nan, 2021: np.nan, 2022: 120, 2023: 140}
    assert (yearly["landings_kg"] / 1000).to_dict() == pytest.approx(tonnes, nan_ok=True)
    assert yearly["gear"].isna().all()
    monthly = table.dropna(subset="month").set_index("month")["landings_kg"]
    assert (monthly.index.min(), monthly["2024-06"]) == ("2024-01", JUNE_KG)
    said = " ".join(inputs["catch_history"]["used"] + inputs["catch_history"]["cautions"])
    for words in (
        "catch of 2018 to 2019, 2022 to 2023 is from published totals",
        "totals of 2024 are left out",
        "catch of 2020 to 2021 is unknown",
        "totals of 2021 for Harbour are not in the model",
    ):
        assert words in said


def test_totals_of_a_wider_area_are_left_out_and_said_to_be(stock):
    publish("2020,,500", area="The whole country")
    publish("2019,,500", area="North")
    history = gather(stock)["catch_history"]
    [caution] = history["cautions"]
    assert not history["years"] and "2020 for the whole country are not in the model" in caution


def test_a_scientists_own_table_comes_first_and_published_totals_can_be_left_out(stock):
    publish("2021,,100", "2022,,100")
    stock.catch_history = {
        "effort_unit": "other",
        "years": [{"year": 2022, "catch": 7, "effort": 1}],
    }
    assert [row["landings_kg"] for row in gather(stock)["catch_history"]["years"]] == [1e5, 7e3]
    stock.ignores_published = True
    assert [row["year"] for row in gather(stock)["catch_history"]["years"]] == [2022]


def test_a_step_where_the_survey_begins_gets_a_caution(harbour):
    days = (f"{year}-{month:02}-04" for year in (2023, 2024, 2025) for month in range(1, 13))
    survey(harbour, *(visit(day, length_samples=[SAMPLE]) for day in days))
    publish("2022,,1000")
    [caution] = gather(define(harbour))["catch_history"]["cautions"]
    assert "from about 1,000 t to about 146 t" in caution
