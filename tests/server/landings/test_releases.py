from datetime import date

import pytest

from server.common.errors import Refused
from server.fieldwork.services import exclude
from server.frame.models import Species, Zone
from server.frame.services import declare_closure
from server.landings.models import Release
from server.landings.query.estimate_tables import Figures, Question
from server.landings.releases import Difference, release_month
from tests.server.builders import make_zone
from tests.server.landings.steps import JANUARY, approved_day, run_estimates, set_catch, sign_in


def by_zone(**options):
    return Figures(Question(by=("zone",), **options)).table()


def test_figures_are_provisional_until_released_and_again_once_changed(survey):
    make_zone("Unvisited")
    assert set(by_zone()["status"]) == {"provisional"}
    assert by_zone(released=True).empty
    release_month(JANUARY, None)
    assert set(by_zone()["status"]) == {"released"}
    set_catch(survey.days[0], 400)
    run_estimates()
    assert by_zone()["status"].tolist() == ["provisional", "released", "released"]


def test_a_release_is_frozen(survey):
    question = Question(by=("zone", "group"), release=release_month(JANUARY, None))
    before = Figures(question).table()
    Zone.objects.filter(name="North").update(name="Renamed")
    Species.objects.update(group="other")
    set_catch(survey.days[0], 400)
    run_estimates()
    assert Figures(question).table().to_csv() == before.to_csv()
    release_month(JANUARY, None, "Corrected")
    after = Figures(question).table()
    assert set(after.pop("status")) == {"superseded"}
    assert set(after.pop("notes")) == {"this release was superseded by release 2: Corrected"}
    assert after.to_csv() == before[after.columns].to_csv()


def test_a_later_release_shows_the_difference_and_its_cause(survey):
    first = release_month(JANUARY, None)
    set_catch(survey.days[0], 400)
    exclude(survey.days[2], None, "Copied")
    added = approved_day(survey.tablet, "North-minor-3", "2024-01-18", 10)
    second = release_month(JANUARY, None, "A misread weight")
    assert by_zone(released=True)["landings_kg"][0] == 44_640 + 62 * 600
    difference = Difference(first, second, None)
    assert difference.landings("zone")[["label", "change_kg"]].to_numpy().tolist() == [
        ["North", 37_200]
    ]
    assert difference.centre_days().set_index("id")["what"].to_dict() == {
        survey.days[0].pk: "changed",
        survey.days[2].pk: "removed",
        added.pk: "added",
    }


def test_pointless_and_unexplained_releases_are_refused(survey):
    with pytest.raises(Refused, match="no approved centre-day"):
        release_month(date(2024, 2, 1), None)
    release_month(JANUARY, None)
    with pytest.raises(Refused, match="Nothing has changed"):
        release_month(JANUARY, None, "Again")
    set_catch(survey.days[0], 400)
    with pytest.raises(Refused, match="Say why"):
        release_month(JANUARY, None)
    assert Release.objects.count() == 1


def test_only_the_figures_that_were_seen_are_released(survey, client):
    make_zone("Unvisited")
    sign_in(client, "statistician")
    for is_changed_meanwhile in (True, False):
        seen = client.get("/admin/releases/2024-01/").context["seen"]
        if is_changed_meanwhile:
            set_catch(survey.days[0], 400)
        client.post("/admin/releases/2024-01/release/", {"seen": seen})
        assert Release.objects.exists() != is_changed_meanwhile


@pytest.mark.parametrize("role", ["supervisor", "scientist", "viewer"])
def test_other_roles_cannot_release(coast, client, role):
    answer = sign_in(client, role, coast.north).post("/admin/releases/2024-01/release/")
    assert answer.status_code == 403


def test_a_month_whose_days_are_all_withdrawn_can_be_released_as_unknown(survey, client):
    release_month(JANUARY, None)
    for day in survey.days:
        exclude(day, None, "Invented")
    seen = sign_in(client, "statistician").get("/admin/releases/2024-01/").context["seen"]
    answer = client.post(
        "/admin/releases/2024-01/release/", {"seen": seen, "reason": "Withdrawn"}, follow=True
    )
    assert answer.context["release"].number == 2
    assert by_zone(released=True)["landings_kg"].isna().all()


def test_a_month_is_released_as_nothing_landed_once_every_zone_is_closed(survey, client):
    sign_in(client, "statistician")
    for zone in (survey.north, survey.south):
        assert "Release 2024-02" not in client.get("/admin/releases/2024-02/").text
        with pytest.raises(Refused, match="no approved centre-day"):
            release_month(date(2024, 2, 1), None)
        declare_closure(zone, date(2024, 2, 1), date(2024, 2, 29), "Ban", None)
    assert "/admin/releases/2024-02/" in client.get("/admin/releases/").text
    page = client.get("/admin/releases/2024-02/")
    assert "Release 2024-02" in page.text
    seen = {"seen": page.context["seen"]}
    assert (
        "is now frozen" in client.post("/admin/releases/2024-02/release/", seen, follow=True).text
    )
    for source in ("released", "latest"):
        *_, row = client.get(f"/admin/estimates/?by=month&source={source}").context["rows"]
        assert (row["month"], row["figure"], row["missing"]) == ("2024-02", 0, "")
        assert row["status"] == "released"
