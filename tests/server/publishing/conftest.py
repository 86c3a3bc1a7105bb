from datetime import date
from types import SimpleNamespace

import pytest
from django.core.cache import cache

from server.frame.models import Centre
from server.landings.releases import release_month
from tests.server import builders
from tests.server.landings.steps import approved, run_estimates, tally_of


def priced_body(centre, day, kg, price=50):
    body = builders.make_body(centre, day, kg)
    tally_of(body)["boats"][0]["catches"][0]["price_per_kg"] = price
    return body


@pytest.fixture
def years(db):
    """One centre, with January and March surveyed in two years. All but March 2024 is released.

    A day lands four times its kg, so a month of 31 days has 124 times their mean.
    """
    builders.make_codes()
    zone = builders.make_zone("Harbour", major=1, minor=0)
    Centre.objects.update(latitude=9.95, longitude=76.24)
    tablet = builders.make_tablet(zone)
    kgs = {"2023-01": 1000, "2023-03": 1000, "2024-01": 2000, "2024-03": 1010}
    days = {
        f"{month}-0{day}": approved(
            tablet, priced_body("Harbour-major-1", f"{month}-0{day}", kg + off)
        )
        for month, kg in kgs.items()
        for day, off in ((2, -20), (4, 0), (6, 20))
    }
    run_estimates()
    for month in (date(2023, 1, 1), date(2023, 3, 1), date(2024, 1, 1)):
        release_month(month, None)
    return SimpleNamespace(zone=zone, tablet=tablet, days=days)


@pytest.fixture(autouse=True)
def no_cached_pages():
    cache.clear()
