"""The public page's cache and limit, the figures that it withholds, and stray positions."""

from datetime import date
from io import BytesIO

import numpy as np
import pandas as pd
import pytest

from server.frame.models import Gear, Species
from server.landings.models import Release
from server.landings.releases import release_month, withdraw_release
from server.publishing.models import Office
from server.publishing.positions import astray
from server.publishing.public_access import MOST_A_MINUTE
from tests.server.landings.steps import approved, run_estimates
from tests.server.stocks.test_beyond_lengths import fleet_day


@pytest.fixture
def public(years, client):
    Office.objects.create(is_public=True)
    return client


def tonnes(client, name, label):
    table = pd.read_csv(BytesIO(client.get(f"/public/{name}.csv").content))
    is_withheld = table["notes"].astype(str).str.contains("withheld")
    assert (
        table.loc[is_withheld, ["landings_t", "se_t", "low_t", "high_t", "cv"]]
        .isna()
        .all(axis=None)
    )
    return table.set_index(label)["landings_t"]


def test_a_second_visit_is_cheap_and_a_withdrawal_shows_at_once(
    public, django_assert_max_num_queries
):
    first = public.get("/public/").text
    with django_assert_max_num_queries(3):
        assert public.get("/public/?anything").text == first
    withdraw_release(Release.objects.get(month="2024-01-01"), None, "A mistake")
    assert "January 2024" in first and "January 2024" not in public.get("/public/").text
    Office.objects.update(is_public=False)
    assert public.get("/public/").status_code == 404


def test_one_address_is_limited_and_others_are_not(public):
    codes = [public.get("/public/stocks.csv").status_code for _ in range(MOST_A_MINUTE + 1)]
    assert codes == [200] * MOST_A_MINUTE + [429]
    assert public.get("/public/stocks.csv", REMOTE_ADDR="127.0.0.2").status_code == 200


def test_no_figure_is_one_boats_catch_or_gives_it_away(public, years):
    """One longliner lands every day, and is the only boat to catch mackerel."""
    Gear.objects.create(code="LINE", name="Longline")
    Species.objects.filter(code="MAC").update(group="Mackerels")
    fleet = {"TRAWL": (9, {"SAR": 100}), "GILL": (9, {"SAR": 10}), "LINE": (1, {"MAC": 77})}
    for day in (2, 4, 6, 8):
        approved(years.tablet, fleet_day(f"2025-04-0{day}", fleet))
    run_estimates()
    release_month(date(2025, 4, 1), None)
    gears = tonnes(public, "gears", ["year", "gear"])[2025]
    assert gears.to_dict() == pytest.approx(
        {"TRAWL": 27, "GILL": np.nan, "LINE": np.nan}, nan_ok=True
    )
    assert np.isnan(tonnes(public, "groups", ["year", "group"])[2025, "Mackerels"])
    assert tonnes(public, "months", "month").notna().all()


def test_a_month_of_one_sampled_boat_is_withheld_on_the_page_too(public, years):
    approved(years.tablet, fleet_day("2025-01-04", {"TRAWL": (1, {"SAR": 77_000})}))
    run_estimates()
    release_month(date(2025, 1, 1), None)
    page = public.get("/public/").text
    assert "2,387" not in page and "2,400" not in page
    assert "landings are withheld" in page and "Harbour-major-1: no figure" in page
    assert tonnes(public, "months", "month").isna().tolist() == [False, False, False, True]


@pytest.mark.parametrize(
    ("positions", "strays"),
    [
        ([(1, 9.9, 76.2), (1, 10.1, 76.1), (2, 76.0, 11.2)], [2]),
        ([(1, 9.9, 76.2), (1, 10.1, 76.1), (1, -10.0, 76.1), (1, 10.2, 76.0)], [2]),
        ([(1, 9.9, 76.2), (1, 10.1, 76.1), (1, 10.2, 76.0), (2, 11.6, 92.7)], []),
        ([(1, -17.8, 178.4), (1, -16.8, 179.9), (1, -16.9, -179.8)], []),
    ],
    ids=["swapped", "a lost sign", "distant islands", "across the date line"],
)
def test_only_slips_are_left_off_the_map(positions, strays):
    centres = pd.DataFrame(positions, columns=["zone_id", "latitude", "longitude"])
    assert np.flatnonzero(astray(centres)).tolist() == strays
