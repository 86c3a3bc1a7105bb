import pytest

from server.fieldwork import services
from server.fieldwork.bodies import body_of
from server.fieldwork.models import CentreDay
from server.frame.models import Species
from server.jobs.kinds import FLAG
from tests.server.builders import make_body, send_day
from tests.server.desk.review.pages import count_queries, form_on, full_body

pytestmark = pytest.mark.usefixtures("supervisor")


def address(day, tail=""):
    return f"/admin/review/{day.pk}/{tail}"


def decide(client, day, action, reason="", query=""):
    sent = {"version": day.version, "action": action, "reason": reason}
    response = client.post(address(day, "decide/") + query, sent)
    day.refresh_from_db()
    return response


def in_conflict(tablet, boats=4, **changes):
    day = send_day(tablet, full_body(boats, **changes))
    services.correct(day, full_body(boats, kg=10, **changes), None, "Slipped zero")
    return send_day(tablet, full_body(boats, kg=12, **changes), uuid=day.uuid, revision=2)


def test_the_page_shows_raising_factors_lengths_and_flags(client, tablet):
    day = send_day(tablet, make_body(length_samples=full_body()["length_samples"]))
    assert "have not run on this version" in client.get(address(day)).text
    FLAG.run(zone_id=day.zone_id, month="2024-01")
    text = client.get(address(day)).text
    for expected in ("× 4<", "400 kg", "15–16 cm: 5 fish", "asks for at least 4"):
        assert expected in text
    assert f'id="flag-{day.flags.get().pk}"' in text
    assert "have not run on this version" not in text


@pytest.mark.parametrize(
    ("action", "state"), [("approve", "approved"), ("return", "returned"), ("exclude", "excluded")]
)
def test_a_decision_is_recorded_and_leads_on_through_the_queue(client, tablet, action, state):
    first, second = (send_day(tablet, make_body(day=f"2024-01-0{n}")) for n in (2, 4))
    send_day(tablet, make_body(day="2024-02-02"))
    query = "?month=2024-01"
    assert decide(client, first, action, "Because", query).url == address(second) + query
    assert decide(client, second, action, "Because", query).url == "/admin/review/" + query
    step = first.changes.last()
    assert (first.state, step.user.username, step.reason) == (state, "supervisor", "Because")


@pytest.mark.parametrize("action", ["return", "exclude", "accept", "burn"])
def test_a_decision_without_its_reason_is_refused(client, tablet, action):
    day = send_day(tablet)
    assert decide(client, day, action).status_code == 400
    assert day.state == "waiting"


def test_a_decision_on_a_stale_page_is_refused_and_keeps_the_comment(client, tablet):
    day = send_day(tablet)
    services.approve([day], None)
    response = decide(client, day, "exclude", "A long story")
    assert "changed by someone else" in response.text
    assert form_on(response)["reason"] == "A long story"
    assert day.state == "approved"


def test_an_incomplete_day_stays_in_the_queue_until_it_is_decided(client, tablet):
    day = send_day(tablet, make_body(periods=make_body()["periods"][:2]))
    decide(client, day, "approve")
    assert client.get("/admin/review/").context["page"].paginator.count == 1
    assert "Approve and count it" in client.get(address(day)).text
    decide(client, day, "accept", "The harbour was shut that morning")
    assert client.get("/admin/review/").context["page"].paginator.count == 0
    assert list(CentreDay.objects.usable()) == [day]


def test_the_history_shows_what_changed_and_the_original(client, tablet):
    day = send_day(tablet, make_body(kg=1234))
    services.correct(day, make_body(kg=123.4), None, "Slipped point")
    text = client.get(address(day)).text
    assert "<mark>1,234 kg weighed</mark>" in text
    assert "<mark>123.4 kg weighed</mark>" in text
    original = client.get(address(day), {"step": day.changes.first().pk}).text
    assert "1,234" in original
    assert "123.4" not in original
    assert client.get(address(day), {"step": "x"}).status_code == 404


@pytest.mark.parametrize(("choice", "kg"), [("server", 10), ("tablet", 12)])
def test_a_conflict_is_shown_side_by_side_and_settled(client, tablet, choice, kg):
    day = in_conflict(tablet)
    response = client.get(address(day, "conflict/"))
    assert "<mark>10 kg weighed</mark>" in response.text
    assert "<mark>12 kg weighed</mark>" in response.text
    assert "<mark>crew" not in response.text
    sent = form_on(response) | {"choice": choice}
    assert client.post(address(day, "settle/"), sent).status_code == 400
    assert client.post(address(day, "settle/"), sent | {"reason": "Phoned"}).url == address(day)
    assert body_of(day)["periods"][0]["tallies"][0]["boats"][0]["catches"][0]["weight_kg"] == kg
    assert client.get(address(day, "conflict/")).url == address(day)


def test_users_text_stays_text(client, tablet):
    markup = '"><script>alert(1)</script>'
    Species.objects.filter(code="SAR").update(name=markup, max_length_cm=5)
    overrides = [{"check": "x", "message": markup, "note": markup}]
    day = in_conflict(tablet, note=markup, reason=markup, overrides=overrides)
    FLAG.run(zone_id=day.zone_id, month="2024-01")
    for tail in ("", "correct/", "conflict/", f"?step={day.changes.first().pk}"):
        text = client.get(address(day, tail)).text
        assert "<script>alert" not in text
        assert "&lt;script&gt;alert" in text


def test_queries_do_not_grow_with_the_day(client, tablet):
    small, large = in_conflict(tablet, boats=1), in_conflict(tablet, boats=12, day="2024-01-06")
    for kg in (1, 2, 3):
        large.refresh_from_db()
        samples = full_body()["length_samples"] * 3
        body = full_body(12, kg, day="2024-01-06", length_samples=samples)
        services.correct(large, body, None, "Again")
    FLAG.run(zone_id=small.zone_id, month="2024-01")
    for tail in ("", "correct/", "conflict/"):
        counts = [count_queries(client, address(day, tail)) for day in (small, large)]
        assert counts[0] == counts[1]
