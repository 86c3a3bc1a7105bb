from datetime import datetime, timedelta

import pytest

from field_app.rules import clock

# Just after midnight in India, when it is still yesterday in UTC.
TRUE = datetime.fromisoformat("2027-02-15T00:30:00+05:30")
RESET = datetime.fromisoformat("1980-01-01T00:00:00+05:30")
DAY = timedelta(1)


@pytest.mark.parametrize(
    ("at_sync", "later", "is_wrong", "today"),
    [
        (TRUE, TRUE + 40 * DAY, False, "2027-03-27"),
        (TRUE + timedelta(minutes=3), TRUE + DAY, False, "2027-02-16"),
        (TRUE, RESET, True, "2027-02-15"),
        (TRUE, TRUE + 4000 * DAY, True, "2027-02-15"),
        (RESET, RESET + 2 * DAY, True, "2027-02-17"),
        (TRUE - DAY, TRUE + DAY, True, "2027-02-17"),
        (RESET, TRUE + DAY, False, "2027-02-16"),
    ],
)
def test_the_clock_is_judged_by_the_last_sync(store, monkeypatch, at_sync, later, is_wrong, today):
    monkeypatch.setattr(clock, "now", lambda: at_sync)
    clock.remember_server_time(store.database, TRUE)
    monkeypatch.setattr(clock, "now", lambda: later)
    reading = clock.read(store.database)
    assert (reading.is_wrong, str(reading.today)) == (is_wrong, today)


@pytest.mark.parametrize("now", [RESET, TRUE])
def test_the_survey_date_owes_nothing_to_the_clock(store, uuid, monkeypatch, now):
    monkeypatch.setattr(clock, "now", lambda: now)
    body = store.finish_nothing_landed(uuid)["body"]
    assert (body["date"], body["finished_at"]) == ("2025-02-14", now.isoformat())
