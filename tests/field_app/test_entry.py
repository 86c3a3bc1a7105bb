from contextlib import suppress
from threading import Thread

import pytest
from hypothesis import given
from hypothesis import strategies as st

from field_app.errors import EntryError, StorageError
from field_app.rules.day import Day, draft_of
from field_app.rules.protocol import PERIODS, UNASSIGNED
from field_app.storage import programme
from field_app.storage.store import Store
from server.fieldwork.schema import clean_body

KEY = ("afternoon", "07.2", "1")


def land_one_boat(store, uuid, kg=50):
    with store.edit(uuid) as day:
        day.count_boat(*KEY[:2])
        day.describe_boat(KEY, hours_fished=6)
        day.add_catch(KEY, "HIL", weight_kg=kg)
        day.mark_nothing_landed("night")
        day.mark_nothing_landed("morning")


def test_a_picked_boat_that_nobody_asked_is_not_a_zero_catch(store, uuid):
    with store.edit(uuid) as day:
        day.set_boats_landed("afternoon", "07.2", 3)
        day.mark_empty(KEY)
        day.describe_boat(("afternoon", "07.2", "2"), crew=4)
    [tally] = store.finish(uuid, note="They left")["body"]["periods"][0]["tallies"]
    assert tally["boats_landed"] == 3
    assert [(boat["boat"], boat["catches"]) for boat in tally["boats"]] == [("1", [])]


def test_a_period_is_a_zero_only_when_the_enumerator_says_so(store, uuid):
    with store.edit(uuid) as day:
        day.mark_nothing_landed("night")
        day.expect_boats("morning", "07.2", 5)
        day.count_boat("afternoon", "07.2")
        day.undo_count("afternoon", "07.2")
    assert day.body()["periods"] == [{"period": "night", "observed": True, "tallies": []}]


def test_undoing_and_counting_again_draws_the_same_boats(store, uuid):
    with store.edit(uuid) as day:
        day.expect_boats("afternoon", "07.2", 45)
        first = [day.count_boat("afternoon", "07.2") for _boat in range(12)]
        for _boat in range(12):
            day.undo_count("afternoon", "07.2")
        assert day.boats() == []
        assert [day.count_boat("afternoon", "07.2") for _boat in range(12)] == first
    assert len(list(filter(None, first))) == 3


def test_the_random_start_differs_between_days(store):
    starts = set()
    for number in range(1, 21):
        uuid = store.start_day(
            "Elsewhere", f"2025-03-{number:02}", reason="x", uuid=f"day-{number}"
        )
        starts.add(store.day(uuid).set_boats_landed("night", "07.2", 30)[0])
    assert starts == {"1", "2", "3"}


def test_undo_never_takes_a_recorded_catch(store, uuid):
    land_one_boat(store, uuid)
    with pytest.raises(EntryError), store.edit(uuid) as day:
        day.undo_count(*KEY[:2])
    assert store.day(uuid).boat(KEY)["catches"]


def test_a_boat_starts_from_the_last_one_and_times_stand_in_for_hours(store, uuid):
    second = ("afternoon", "07.2", "2")
    with store.edit(uuid) as day:
        day.set_boats_landed("afternoon", "07.2", 2)
        day.describe_boat(KEY, crew=6, departure="400", arrival="1400")
        day.prefill_boat(second)
        day.describe_boat(second, arrival="1530")
        day.mark_empty(second)
    [boat] = day.body()["periods"][0]["tallies"][0]["boats"]
    assert (boat["crew"], boat["hours_fished"]) == (6, 11.5)


def test_a_corrected_gear_takes_the_count_and_the_lengths_along(store, uuid):
    land_one_boat(store, uuid)
    with store.edit(uuid) as day:
        day.sample(KEY, "HIL").add_fish(30)
        day.move_boat(KEY, "afternoon", "03.12")
    body = day.body()
    assert [(t["gear"], t["boats_landed"]) for t in body["periods"][0]["tallies"]] == [("03.12", 1)]
    assert body["length_samples"][0]["gear"] == "03.12"


def test_a_catch_line_with_measured_fish_is_not_removed_by_a_slip(store, uuid):
    land_one_boat(store, uuid)
    with store.edit(uuid) as day:
        day.sample(KEY, "HIL").add_fish(30)
    with pytest.raises(EntryError), store.edit(uuid) as day:
        day.remove_catch(KEY, 0)
    assert len(store.day(uuid).boat(KEY)["catches"]) == 1


@pytest.mark.parametrize(
    ("width", "length", "lower"), [(0.1, 0.3, 0.3), (0.5, 12.9, 12.5), (2, 13, 12)]
)
def test_lengths_go_to_the_class_below(store, uuid, width, length, lower):
    land_one_boat(store, uuid)
    sample = store.day(uuid).sample(KEY, "HIL", class_width_cm=width)
    sample.add_fish(length)
    assert sample.body()["classes"] == [{"lower_cm": lower, "count": 1}]


def test_the_fortnight_counts_only_its_own_days(store, uuid):
    for on in ("2025-02-01", "2025-02-15", "2025-02-16", "2025-01-14"):
        other = store.start_day("Elsewhere", on, reason="Extra")
        land_one_boat(store, other)
        with store.edit(other) as day:
            day.sample(KEY, "HIL").add_fish(30)
    assert store.fish_on_other_days(store.day(uuid), "HIL") == 2


def test_a_visit_started_twice_has_one_record(store, uuid):
    assert store.start_day("Practice Beach", "2025-02-14", visit="practice-2025-02-14") == uuid
    with pytest.raises(EntryError):
        store.start_day("Practice Beach", "2025-02-14", reason="Again")


def test_missed_and_unscheduled_visits_need_a_reason(store, uuid):
    with pytest.raises(EntryError):
        store.start_day("Practice Jetty", "2025-02-01")
    with pytest.raises(EntryError):
        store.finish_missed(uuid, " ")
    body = store.finish_missed(uuid, "Flood")["body"]
    assert (body["outcome"], body["reason"], body["periods"]) == ("missed", "Flood", [])


def test_a_correction_is_a_new_revision_and_the_old_one_stays(store, uuid):
    land_one_boat(store, uuid)
    first = store.finish(uuid)
    with pytest.raises(EntryError), store.edit(uuid):
        pass
    store.reopen(uuid)
    with store.edit(uuid) as day:
        day.add_catch(KEY, "HIL", weight_kg=60, replacing=0)
    second = store.finish(uuid)
    assert (second["revision"], store.outbox.unsent()) == (2, [second])
    assert store.outbox.document(uuid, 1) == first


def test_an_answer_about_an_old_revision_leaves_the_correction_waiting(store, uuid):
    first = store.finish_nothing_landed(uuid)
    store.reopen(uuid)
    store.finish(uuid)
    store.outbox.mark(first, "sent")
    assert programme.item(store.database, uuid).state == "finished"


def test_two_threads_lose_no_count(store, uuid):
    def count():
        own = Store(store.path)
        for _boat in range(30):
            with own.edit(uuid) as day:
                day.count_boat("afternoon", "07.2")
        own.close()

    threads = [Thread(target=count) for _thread in range(2)]
    for step in (Thread.start, Thread.join):
        for thread in threads:
            step(thread)
    assert store.day(uuid).tally("afternoon", "07.2")["boats_landed"] == 60


def test_a_full_disk_refuses_the_entry_and_damages_nothing(store, uuid, full_disk):
    land_one_boat(store, uuid)
    before = store.day(uuid).draft
    with full_disk(store):
        with pytest.raises(StorageError, match="Not saved"):
            store.finish(uuid)
        assert (store.day(uuid).draft, store.outbox.unsent()) == (before, [])
    assert store.database.rows("pragma integrity_check") == [{"integrity_check": "ok"}]
    assert store.finish(uuid)["revision"] == 1


STEPS = {
    "count": lambda day, key, n: day.count_boat(*key[:2]),
    "undo": lambda day, key, n: day.undo_count(*key[:2]),
    "enquire": lambda day, key, n: day.set_boats_landed(*key[:2], n),
    "expect": lambda day, key, n: day.expect_boats(*key[:2], n),
    "another": lambda day, key, n: day.sample_another_boat(*key[:2]),
    "catch": lambda day, key, n: day.add_catch(key, "HIL", weight_kg=n),
    "empty": lambda day, key, n: day.mark_empty(key),
    "fish": lambda day, key, n: day.sample(key, "HIL").add_fish(n),
    "regear": lambda day, key, n: day.move_boat(key, PERIODS[n % 3], ("03.12", "07.2")[n % 2]),
    "total": lambda day, key, n: day.enquire_total("night", key[1], n),
    "uncount": lambda day, key, n: day.uncount_boat(key),
    "typed": lambda day, key, n: day.add_catch(key, UNASSIGNED, typed_name="Mixed", weight_kg=n),
    "remove": lambda day, key, n: day.remove_boat(key),
}


@given(st.lists(st.tuples(st.sampled_from(list(STEPS)), st.integers(0, 24)), min_size=25))
def test_any_sequence_of_entries_gives_a_body_that_the_server_accepts(store, steps):
    store.database.write("delete from days")
    uuid = store.start_day("Elsewhere", "2025-02-01", reason="Extra", uuid="day")
    with store.database.transaction():
        land_one_boat(store, uuid)
        for name, n in steps:
            with suppress(EntryError), store.edit(uuid) as day:
                keys = [key for key, _boat in day.boats()] or [KEY]
                STEPS[name](day, keys[n % len(keys)], n)
    day = store.day(uuid)
    for sample in clean_body(day.body())["length_samples"]:
        assert day.boat((sample["period"], sample["gear"], sample["boat"]))["catches"]
    rebuilt = Day(uuid, draft_of(clean_body(day.body())), day.bands)
    assert clean_body(rebuilt.body()) == clean_body(day.body())
