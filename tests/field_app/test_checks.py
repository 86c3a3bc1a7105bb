from string import Formatter

import pytest

from field_app.errors import EntryError
from field_app.rules.checks import _MESSAGES, Finding, finding_in

KEY = ("afternoon", "07.2", "1")


@pytest.fixture
def checks(store, uuid):
    """The checks that fail after a change to a sound day: 40 kg of hilsa, ten of 30 cm measured."""
    with store.edit(uuid) as day:
        day.count_boat(*KEY[:2])
        day.describe_boat(KEY, hours_fished=6)
        day.add_catch(KEY, "HIL", baskets=2, basket_kg=20)
        for _fish in range(10):
            day.sample(KEY, "HIL").add_fish(30)
        day.mark_nothing_landed("night")
        day.mark_nothing_landed("morning")

    def after(change):
        with store.edit(uuid) as day:
            change(day)
        return [finding.check for finding in store.findings(day)]

    return after


@pytest.mark.parametrize(
    ("change", "found"),
    [
        # Ten fish of 30.5 cm weigh 10 × 0.01 × 30.5³ g = 2.84 kg.
        (lambda day: day.sample(KEY, "HIL").weigh(2.8), []),
        (lambda day: day.sample(KEY, "HIL").weigh(28), ["sample_weight"]),
        (lambda day: day.sample(KEY, "HIL").weigh(1.5), ["sample_weight"]),
        (
            lambda day: day.sample(KEY, "HIL").weigh(41),
            ["sample_heavier_than_catch", "sample_weight"],
        ),
        (lambda day: day.sample(KEY, "HIL").add_fish(60), []),
        (lambda day: day.sample(KEY, "HIL").add_fish(61), ["length_beyond_maximum"]),
        (lambda day: day.add_catch(KEY, "BUC", baskets=1, basket_kg=200), ["basket_weight"]),
        (lambda day: day.add_catch(KEY, "BUC", baskets=1, basket_kg=2), ["basket_weight"]),
        (lambda day: day.count_boat("morning", "03.12"), ["gear_not_sampled"]),
        (lambda day: day.count_boat(*KEY[:2]), ["boat_not_recorded"]),
        (lambda day: day.mark_nothing_landed("morning", False), ["period_not_observed"]),
    ],
)
def test_each_doubt_is_found(checks, change, found):
    assert checks(change) == found


def test_a_warning_needs_a_note_which_travels_with_the_day(store, uuid, checks):
    checks(lambda day: day.sample(KEY, "HIL").add_fish(61))
    with pytest.raises(EntryError, match="Hilsa shad of 61 cm"):
        store.finish(uuid)
    store.override(uuid, store.findings(store.day(uuid))[0], "A giant")
    [override] = store.finish(uuid)["body"]["overrides"]
    assert (override["check"], override["note"]) == ("length_beyond_maximum", "A giant")


def test_a_note_does_not_cover_a_later_and_different_doubt(store, uuid, checks):
    checks(lambda day: day.sample(KEY, "HIL").add_fish(61))
    store.override(uuid, store.findings(store.day(uuid))[0], "A giant")
    checks(lambda day: day.sample(KEY, "HIL").add_fish(610))
    with pytest.raises(EntryError, match="610 cm"):
        store.finish(uuid)


def test_no_note_excuses_the_impossible(store, uuid, checks):
    checks(lambda day: day.sample(KEY, "HIL").weigh(41))
    with pytest.raises(EntryError):
        store.override(uuid, store.findings(store.day(uuid))[0], "Really")
    with pytest.raises(EntryError, match="heavier than the catch"):
        store.finish(uuid, note="Really")


def test_a_day_with_no_entry_cannot_pass_for_one_with_no_landings(store, uuid):
    with pytest.raises(EntryError, match="No period is entered"):
        store.finish(uuid, note="Really")


@pytest.mark.parametrize("check", _MESSAGES)
def test_a_stored_warning_is_read_back_as_its_finding(check):
    names = {name for _text, name, *_rest in Formatter().parse(_MESSAGES[check]) if name}
    place = {"period": "all day", "gear": "07.2", "boat": "St. Mary (2)", "species": "HIL"}
    values = dict.fromkeys(names - place.keys(), "1.5")
    finding = Finding(check, **{name: place[name] for name in names & place.keys()}, values=values)
    assert finding_in(finding.message) == finding


def test_a_finished_day_shows_its_accepted_warnings_in_the_tablets_words(
    store, uuid, checks, open_app
):
    for depth in (4000, 3000):  # The first note lapses.
        with store.edit(uuid) as day:
            day.describe_boat(KEY, depth_m=depth)
        store.override(uuid, store.findings(store.day(uuid))[0], "Asked twice")
    store.finish(uuid)
    store.database.save_settings(trail=[{"screen": "DayRecord", "uuid": uuid}], language="hi")
    [accepted] = [row.detail for row in open_app().panels() if row.text == "Asked twice"]
    assert "Drift gillnet" in accepted and "3000" in accepted and "गहराई" in accepted
