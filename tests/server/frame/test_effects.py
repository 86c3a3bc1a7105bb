"""Changes of the frame that meet records: North's January is 44,640 kg."""

from concurrent.futures import wait
from datetime import date

import pytest
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from server.fieldwork import services
from server.fieldwork.models import CentreDay
from server.frame.models import Centre, Closure
from server.frame.services import Move, declare_closure, place_centres
from tests.server.builders import make_body, make_tablet, send_day
from tests.server.landings.steps import JANUARY, approved_day, estimate, sign_in
from tests.server.loading.files import LANDINGS, day_rows, load_text, refusal
from tests.server.publishing.round_trip import empty_the_home, load_download
from tests.server.threads import started


def close(client, zone, first, last, **more):
    fields = {"zones": zone.pk, "first_day": first, "last_day": last, "reason": "Ban", **more}
    return client.post(reverse("frame:closures"), fields)


def north_kg():
    return estimate("--by", "zone")["landings_kg"][0]


def test_closing_days_with_landings_shows_the_effect_and_asks_first(survey, client):
    question = close(sign_in(client, "statistician"), survey.north, "2024-01-01", "2024-01-31")
    for words in ("44,640 kg", ">0 kg", "4 approved centre-days would no longer count"):
        assert words in question.text
    assert not Closure.objects.exists()

    close(client, survey.north, "2024-01-01", "2024-01-05", seen=question.context["seen"])
    assert not Closure.objects.exists()
    close(client, survey.north, "2024-01-01", "2024-01-31", seen=question.context["seen"])
    assert north_kg() == 0


def test_closing_days_of_a_month_without_figures_asks_nothing(survey, client):
    close(sign_in(client, "statistician"), survey.north, "2024-06-01", "2024-07-31")
    assert Closure.objects.count() == 1


def test_retiring_a_centre_in_the_past_asks_first(survey, client):
    centre = Centre.objects.get(code="North-major-2")
    fields = {"centre": centre.pk, "stratum": "major", "retire": "on", "first_month": "2024-01"}
    question = sign_in(client, "statistician").post(
        reverse("frame:move_centre"), fields | {"reason": "Silted up"}
    )
    # One major centre is left, whose one day landed 400 kg.
    assert f"{31 * 400 + 93 * 80:,} kg" in question.text
    assert north_kg() == 44_640


def test_a_file_of_centres_says_how_it_moves_the_landings(survey):
    text = "state,district,zone,centre,stratum\nState 1,District 1,North,New,major\n"
    outcome = load_text("centres", text, from_month=JANUARY, dry_run=True)
    assert f"North 2024-01 from 44,640 kg to {93 * 600 + 93 * 80:,} kg" in outcome.notes[0]


def upload(day):
    return lambda: send_day(day.tablet, make_body("North-minor-1", "2024-01-06"))


def correct(day):
    return lambda: services.correct(day, make_body("North-minor-1"), None, "Wrong centre")


def load(day):
    return lambda: load_text("landings", LANDINGS + day_rows("North-minor-1"))


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("arrival", [upload, correct, load])
@pytest.mark.parametrize("frame_first", [True, False])
def test_a_day_that_arrives_during_a_change_of_frame_follows_it(coast, arrival, frame_first):
    arrive = arrival(send_day(make_tablet(coast.north, coast.south)))

    def move():
        moves = [Move(Centre.objects.get(code="North-minor-1"), coast.south, "major")]
        place_centres(moves, JANUARY, None, "Redrawn")

    first, second = (move, arrive) if frame_first else (arrive, move)
    with transaction.atomic():
        first()
        other = started(second)
        # Long enough for it to finish, were it not made to wait.
        wait([other], timeout=0.5)
    other.result(timeout=60)
    day = CentreDay.objects.get(centre__code="North-minor-1")
    assert (day.zone, day.stratum) == (coast.south, "major")


def test_the_offered_last_day_does_not_overrule_a_typed_month(survey, client):
    centre = Centre.objects.get(code="North-major-2")
    fields = {"centre": centre.pk, "stratum": "major", "retire": "on", "first_month": "2024-01"}
    fields |= {"last_day": timezone.localdate(), "reason": "Silted up"}
    answer = sign_in(client, "statistician").post(reverse("frame:move_centre"), fields)
    assert "empty it to use the month" in answer.text
    assert centre.placements.get().last_month is None


def test_a_centre_retired_on_a_date_keeps_its_days_until_then(survey, client):
    centre = Centre.objects.get(code="North-major-2")
    approved_day(survey.tablet, centre.code, "2024-01-26", 900)
    declare_closure(survey.north, date(2024, 1, 30), date(2024, 1, 31), "Ban", None)
    fields = {"centre": centre.pk, "stratum": "major", "retire": "on", "first_month": "2024-06"}
    fields |= {"last_day": "2024-01-25", "reason": "Silted up"}
    question = sign_in(client, "statistician").post(reverse("frame:move_centre"), fields)
    assert "1 approved centre-day would no longer count" in question.text
    client.post(reverse("frame:move_centre"), fields | {"seen": question.context["seen"]})
    # One major centre has 29 open days and the other 25. Their two days landed 400 and 800 kg.
    assert north_kg() == (29 + 25) * 600 + 3 * 29 * 80

    archive = client.get("/admin/records/", {"table": "everything"}).getvalue()
    assert not load_download(archive, "centres")
    empty_the_home()
    load_download(archive)
    assert north_kg() == (29 + 25) * 600 + 3 * 29 * 80


def test_a_files_last_day_must_be_in_its_last_month(coast):
    header = "state,district,zone,centre,stratum,last_month,last_day\n"
    assert "not in the last month" in str(
        refusal("centres", f"{header}S,D,East,New,major,2024-02,2024-01-25\n")
    )
    load_text("centres", f"{header}S,D,East,New,major,,2024-01-25\n")
    assert Centre.objects.get(code="New").placements.get().until == date(2024, 1, 25)


@pytest.mark.parametrize("last_day", [date(2024, 1, 25), date(2024, 1, 31)])
def test_a_centre_that_comes_back_to_its_place_stays_in_the_frame(coast, last_day):
    text = "state,district,zone,centre,stratum,first_month,last_day\n"
    text += f"S,D,East,New,major,,{last_day}\nS,D,East,New,major,2024-02,\n"
    load_text("centres", text)
    placements = Centre.objects.get(code="New").placements.order_by("first_month")
    assert [each.until for each in placements] == [last_day, None]
    assert not load_text("centres", text).changed
