"""What the bulletin and the pages say when months were released under different lists."""

from datetime import date

import pytest

from server.desk.names import species
from server.desk.names.former import Author
from server.frame.models import Gear, Species
from server.frame.services import queue_regrouping
from server.jobs.running import run_waiting_jobs
from server.landings.releases import release_month
from tests.server import builders
from tests.server.landings.steps import approved, run_estimates, sign_in, tally_of


@pytest.fixture
def two_years(client, db):
    """Like Januaries of sardine, mackerel and prawn. That of 2023 is released."""
    builders.make_codes()
    Species.objects.create(code="PRA", name="Prawn", group="crustaceans")
    tablet = builders.make_tablet(builders.make_zone("Harbour", major=1, minor=0))

    def land(month):
        for day, kg in ((2, 99), (4, 100), (6, 101)):
            body = builders.make_body("Harbour-major-1", f"{month}-0{day}")
            catches = [{"species": code, "weight_kg": kg} for code in ("SAR", "MAC", "PRA")]
            tally_of(body)["boats"][0]["catches"] = catches
            tally_of(body)["gear"] = "GILL" if day == 2 else "TRAWL"
            approved(tablet, body)
        run_estimates()

    land("2023-01")
    land("2024-01")
    release_month(date(2023, 1, 1), None)
    sign_in(client, "statistician")
    return land


def verdicts(client, query):
    asked = f"/admin/estimates/?source=released&change=on&from=2024-01&to=2024-01&{query}"
    return [row["verdict"] for row in client.get(asked).context["rows"]]


def test_groups_are_not_compared_across_a_move_of_a_species(client, two_years):
    Species.objects.filter(code="MAC").update(group="crustaceans")
    queue_regrouping([Species.objects.get(code="MAC")])
    run_waiting_jobs()
    release_month(date(2024, 1, 1), None)
    assert verdicts(client, "by=group") == ["coverage differs"] * 2
    assert verdicts(client, "by=year&group=pelagic") == ["coverage differs"]
    assert set(verdicts(client, "by=species")) == {"within sampling error"}
    assert set(verdicts(client, "by=sector")) == {"within sampling error"}
    assert "pelagic is not compared" in client.get("/admin/bulletins/2024/draft.html").text


def test_sectors_are_not_compared_across_a_move_of_a_gear(client, two_years):
    Gear.objects.update(sector="motorised")
    queue_regrouping([Gear.objects.get(code="TRAWL")])
    run_waiting_jobs()
    release_month(date(2024, 1, 1), None)
    assert verdicts(client, "by=sector&measure=effort") == ["coverage differs"]
    assert set(verdicts(client, "by=group")) == {"within sampling error"}


def test_a_merger_during_the_year_is_told_beside_its_figures(client, two_years):
    two_years("2023-02")
    gone, kept = (Species.objects.get(code=code) for code in ("MAC", "PRA"))
    species.merge(gone, kept, Author(None, "One species"))
    run_estimates()
    said = "MAC and PRA are counted apart in some months, and together as PRA in others"
    assert client.get("/admin/bulletins/2023/draft.html").text.count(said) == 2
    release_month(date(2024, 1, 1), None)
    assert verdicts(client, "by=group") == ["coverage differs"] * 2
    behind = client.get("/admin/estimates/days/?source=released&to=2023-01&species=MAC")
    assert "count all that is now PRA" in behind.text
    assert "33 %" not in behind.text and "67 %" not in behind.text
