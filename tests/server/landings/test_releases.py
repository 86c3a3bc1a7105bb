from datetime import date

import pytest

from server.common.errors import Refused
from server.fieldwork.services import exclude
from server.frame.models import Species, Zone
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
    before = Figures(question).table().to_csv()
    Zone.objects.filter(name="North").update(name="Renamed")
    Species.objects.update(group="other")
    set_catch(survey.days[0], 400)
    run_estimates()
    release_month(JANUARY, None, "Corrected")
    assert Figures(question).table().to_csv() == before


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
