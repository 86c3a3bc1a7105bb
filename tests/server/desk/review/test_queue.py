import pytest

from server.access.roles import Role
from server.fieldwork import services
from server.fieldwork.models import CentreDay
from server.fieldwork.sync.intake import receive
from server.jobs.kinds import FLAG
from tests.server.builders import make_body, make_document, make_tablet, make_user, send_day
from tests.server.desk.review.pages import count_queries, full_body

QUEUE = "/admin/review/"


def listed(client, **filters):
    return [day for day, _ in client.get(QUEUE, filters).context["rows"]]


def ticked(*days):
    return {"day": [f"{day.pk}:{day.version}" for day in days]}


def states():
    return list(CentreDay.objects.order_by("pk").values_list("state", flat=True))


def test_flags_come_first_and_then_the_days_that_move_the_total_most(client, supervisor, tablet):
    small, large, middling = (
        send_day(tablet, full_body(kg=kg, day=f"2024-01-0{n}"))
        for n, kg in enumerate((81, 181, 101), 1)
    )
    undersampled = send_day(tablet, make_body(kg=121))
    FLAG.run(zone_id=small.zone_id, month="2024-01")
    assert listed(client) == [undersampled, large, small, middling]
    assert listed(client, order="effect") == [large, small, middling, undersampled]
    assert listed(client, flagged="on") == [undersampled]
    # 2 centres × 31 days, times the mean of all four (484) less that of the other three (404).
    assert CentreDay.objects.get(pk=large.pk).screening.shift_kg == pytest.approx(62 * 80)


def test_filters_narrow_the_queue_within_the_supervisors_zones(client, supervisor, tablet, coast):
    january, february = (send_day(tablet, make_body(day=f"2024-0{n}-04")) for n in (1, 2))
    send_day(tablet, make_body("South-major-1"))
    services.approve([february], None)
    assert listed(client) == [january]
    assert listed(client, state="all", month="2024-02") == [february]
    assert listed(client, state="approved", zone=coast.north.pk) == [february]
    assert listed(client, zone=coast.south.pk) == listed(client, month="soon") == []
    assert "South" not in client.get(QUEUE, {"state": "all"}).text


def test_selected_days_are_approved_together(client, supervisor, tablet):
    first, second, _ = (send_day(tablet, make_body(day=f"2024-01-0{n}")) for n in (2, 4, 6))
    response = client.post(QUEUE + "approve/", ticked(first, second), follow=True)
    assert "Approved 2 centre-days" in response.text
    assert states() == ["approved", "approved", "waiting"]


def test_one_stale_day_stops_a_bulk_approval(client, supervisor, tablet):
    first, second = (send_day(tablet, make_body(day=f"2024-01-0{n}")) for n in (2, 4))
    send_day(tablet, make_body(kg=900), uuid=second.uuid, revision=2)
    response = client.post(QUEUE + "approve/", ticked(first, second), follow=True)
    assert "Nothing was approved. North-major-1, 2024-01-04 was changed" in response.text
    assert states() == ["waiting", "waiting"]


@pytest.mark.parametrize("sent", [[], ["1"], ["x:y"], ["9" * 30 + ":1"]])
def test_a_garbled_selection_approves_nothing(client, supervisor, tablet, sent):
    send_day(tablet)
    assert client.post(QUEUE + "approve/", {"day": sent}).status_code in (302, 404)
    assert states() == ["waiting"]


def test_another_zones_day_is_out_of_reach_on_every_page(client, supervisor, tablet):
    day = send_day(tablet, make_body("South-major-1"))
    for tail in ("", "correct/", "conflict/"):
        assert client.get(f"{QUEUE}{day.pk}/{tail}").status_code == 404
    for tail in ("approve/", *(f"{day.pk}/{each}/" for each in ("decide", "correct", "settle"))):
        sent = ticked(day) | {"version": day.version, "action": "approve"}
        assert client.post(QUEUE + tail, sent).status_code == 404
    assert states() == ["waiting"]


def test_a_scientist_may_look_but_not_act(client, tablet):
    day = send_day(tablet)
    client.force_login(make_user(Role.SCIENTIST))
    assert listed(client) == [day]
    assert "Exclude" not in client.get(f"{QUEUE}{day.pk}/").text
    for tail in ("approve/", *(f"{day.pk}/{each}/" for each in ("decide", "correct", "settle"))):
        assert client.post(QUEUE + tail, ticked(day)).status_code == 403


def test_a_rejected_document_is_listed_until_it_is_mended(client, supervisor, coast):
    tablet = make_tablet(coast.north)
    bad = make_document(make_body("<b>Nowhere</b>"))
    for document in (bad, ["not", "a", "day"]):
        receive(tablet, document)
    receive(make_tablet(coast.south), make_document(make_body("Elsewhere")))
    text = client.get(QUEUE + "rejected/").text
    assert "The centre &lt;b&gt;Nowhere&lt;/b&gt; is not in the frame" in text
    assert "This is not a centre-day" in text
    assert "Elsewhere" not in text
    send_day(tablet, uuid=bad["uuid"], revision=2)
    assert "Nowhere" not in client.get(QUEUE + "rejected/").text


def test_queries_do_not_grow_with_the_rows(client, supervisor, coast):
    def counts_after(days):
        for number in days:
            tablet = make_tablet(coast.north)
            send_day(tablet, make_body(day=f"2024-01-{number:02}"))
            receive(tablet, make_document(make_body("Nowhere")))
        FLAG.run(zone_id=coast.north.pk, month="2024-01")
        return [count_queries(client, QUEUE + tail) for tail in ("", "rejected/")]

    assert counts_after([1]) == counts_after(range(2, 8))
