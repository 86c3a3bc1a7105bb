"""A programme that bends, a day typed in from paper, the history's search and a lost password."""

import re
from datetime import date

import pytest
from django.test import Client

from server.access.roles import Role
from server.common.months import add_months, show_month, this_month
from server.fieldwork.bodies import body_of
from server.fieldwork.models import CentreDay
from server.fieldwork.services import correct
from server.fieldwork.sync.downloads import changes_for
from server.flags.jobs import screen
from server.frame.models import Centre
from server.frame.services import Move, place_centres
from server.landings.query.estimate_tables import Figures, Question
from tests.server.builders import make_body, make_tablet, make_user, publish_programme, send_day
from tests.server.landings.steps import (
    JANUARY,
    approved_day,
    estimate,
    run_estimates,
    sign_in,
    tally_of,
)


@pytest.fixture
def north(client, coast):
    coast.tablet = make_tablet(coast.north)
    sign_in(client, Role.SUPERVISOR, coast.north)
    return coast


def test_missed_and_swapped_visits_reach_the_tablet_and_the_notes(client, north):
    first, second, third = publish_programme(north.north).visits.all()[:3]
    approved_day(north.tablet, third.centre.code, str(third.date), 5, visit=str(third.uuid))

    def change(visit, departure, day=None):
        form = {"departure": departure, "cause": "weather", "reason": "A storm"}
        return client.post(f"/admin/visits/{visit.pk}/", form | {"date": day or visit.date})

    change(first, "missed")
    assert "must be in 2024-01" in change(second, "swapped", date(2024, 2, 1)).text
    assert "already has a visit" in change(second, "swapped", third.date).text
    assert "has its record already" in change(third, "missed").text
    change(second, "swapped", date(2024, 1, 31))
    run_estimates()
    said = "planned visits: 1 missed (weather), 1 swapped (weather)"
    assert said in Figures(Question()).table()["notes"][0] and said in estimate()["notes"][0]
    parts = {p["name"]: p["rows"] for p in changes_for(north.tablet.enumerator, {})["parts"]}
    dates = [row["date"] for row in parts["visits/2024-01"]]
    assert len(dates) == 8 and str(first.date) not in dates and "2024-01-31" in dates


def test_a_retired_centres_visits_go_to_its_class_or_are_missed(north):
    programmes = [
        publish_programme(north.north, month) for month in (JANUARY, add_months(this_month(), 1))
    ]
    past, coming = ([*each.visits.filter(centre__code="North-major-1")] for each in programmes)
    assert past and coming
    place_centres(
        [Move(Centre.objects.get(code="North-major-1"), None)], JANUARY, None, "Silted up"
    )
    for visit in (*past, *coming):
        visit.refresh_from_db()
    assert {visit.departure for visit in past} == {"missed"}
    assert {(visit.departure, visit.centre.code) for visit in coming} == {
        ("swapped", "North-major-2")
    }


def test_drawing_a_month_that_has_begun_warns(client, north):
    form = {"allocation": "equal", "centre_days": 9, "subsamples": 1, "seed": 1}
    for month, warns in (("2024-01", True), (show_month(add_months(this_month(), 1)), False)):
        answer = client.post(f"/admin/programmes/?month={month}", form, follow=True)
        assert ("dates of 9 of its visits are past" in answer.text) == warns


def paper(north, *lines, **more):
    names = "period gear boats_landed boat crew hours_fished species baskets basket_kg weight_kg"
    names += " price_per_kg"
    cells = {
        f"line.{row}.{name}": text
        for row, line in enumerate(lines)
        for name, text in zip(names.split(), line.split(","), strict=True)
    }
    head = {"centre": Centre.objects.get(code="North-major-1").pk, "date": "2024-01-04"}
    head |= {
        "enumerator": north.tablet.enumerator_id,
        "observed": ["afternoon", "night", "morning"],
    }
    return head | cells | more


def test_a_paper_day_is_credited_to_its_enumerator_and_stored_once(client, north):
    lines = (
        "a,trawl,4,1,5,8,SAR,2,20,,90",
        ",,,,,,indian mackerel,,,7.5,",
        ",,,2,,,,,,,",
        "m,GILL,1,1,,,MAC,,,3,",
    )
    form = paper(north, *lines, **{"sample.0.species": "SAR", "sample.0.lengths": "13 14x3 14.6"})
    client.post("/admin/paper/", form)
    assert "has a record already" in client.post("/admin/paper/", form).text
    day = CentreDay.objects.get()
    assert (day.enumerator, day.state, day.changes.get().user.username) == (
        north.tablet.enumerator,
        "waiting",
        "supervisor",
    )
    body = body_of(day)
    assert [len(boat["catches"]) for boat in tally_of(body)["boats"]] == [2, 0]
    assert [len(period["tallies"]) for period in body["periods"]] == [1, 0, 1]
    assert body["length_samples"][0]["classes"] == [
        {"lower_cm": 13, "count": 1},
        {"lower_cm": 14, "count": 4},
    ]


@pytest.mark.parametrize(
    ("lines", "more", "said"),
    [
        (["a,TRAWL,1,1,5,8,SAR,,,5,", ",,,2,,,SAR,,,5,"], {}, "2 boats sampled, but 1 landed"),
        (["a,TRAWL,1,1,5,8,SAR,2,,,"], {}, "Give a weight"),
        (["a,TRAWL,1,,,,SAR,,,5,"], {}, "Give the boat"),
        (["a,TRAWL,1,1,5,8,COD,,,5,"], {}, "none match"),
        (["n,TRAWL,1,1,,,SAR,,,5,"], {"observed": ["morning"]}, "not ticked as observed"),
        (["a,TRAWL,1,1,5,8,SAR,,,5,"], {"date": "2099-01-01"}, "in the future"),
    ],
)
def test_a_faulty_paper_day_is_refused_and_keeps_what_was_typed(client, north, lines, more, said):
    answer = client.post("/admin/paper/", paper(north, *lines, **more))
    assert said in answer.text and 'value="TRAWL"' in answer.text and not CentreDay.objects.exists()


def test_a_warning_needs_a_note_and_its_flag_clears_once_mended(client, north):
    form = paper(north, "a,TRAWL,1,1,5,8,SAR,2,250,,", note="As written")
    warned = client.post("/admin/paper/", form)
    assert "odd for a basket" in warned.text and not CentreDay.objects.exists()
    client.post("/admin/paper/", form | {"seen": warned.context["seen"]})
    day = CentreDay.objects.get()
    screen(north.north.pk, [JANUARY])
    assert day.flags.get().note == "As written"
    body = body_of(day)
    tally_of(body)["boats"][0]["catches"][0]["basket_kg"] = 25
    correct(day, body, None, "A zero too many")
    screen(north.north.pk, [JANUARY])
    assert not day.flags.exists()


def test_the_history_is_searched_by_words_person_and_date(client, north):
    day = send_day(north.tablet)
    correct(day, make_body(kg=1), make_user(Role.ADMINISTRATOR), "A wet page")

    def found(**asked):
        return len(client.get("/admin/history/", asked).context["changes"])

    assert [found(), found(words="wet major-1"), found(person="admin"), found(person="x")] == [
        2,
        1,
        1,
        0,
    ]
    assert [found(since="2020-01-01"), found(until="2020-01-01")] == [2, 0]
    page = client.get("/admin/history/", {"person": north.tablet.enumerator.name})
    assert [change["who"] for change in page.context["changes"]] == [north.tablet.enumerator.name]
    assert f'href="/admin/review/{day.pk}/#history"' in page.text


def test_a_forgotten_password_is_set_anew_by_an_emailed_link(db, settings, mailoutbox):
    user, visitor = make_user(Role.VIEWER, password="forgotten"), Client()
    user.email = "viewer@example.org"
    user.save()
    assert "/admin/forgotten/" in visitor.get("/admin/login/").text
    assert "Ask an administrator" in visitor.get("/admin/forgotten/").text
    settings.CAN_SEND_MAIL, settings.CATCHBOOK_HOSTS = True, ["catchbook.example.org"]
    for _ in range(7):
        visitor.post("/admin/forgotten/", {"email": user.email})
    assert len(mailoutbox) == 5
    link = re.search(r"http://catchbook.example.org(\S+)", mailoutbox[0].body)[1]
    form = visitor.get(link, follow=True).request["PATH_INFO"]
    visitor.post(form, dict.fromkeys(["new_password1", "new_password2"], "a long new phrase"))
    assert visitor.login(username="viewer", password="a long new phrase")
    assert "used or too old" in Client().get(link, follow=True).text
