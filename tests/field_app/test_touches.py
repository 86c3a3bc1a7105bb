"""Fingers that slide, rest and scroll, on the keys that record something."""

import pytest

from field_app.language import LANGUAGES
from tests.field_app import layout
from tests.field_app.driver import PHONE, PHONE_ON_ITS_SIDE, SEVEN_INCH, Window
from tests.field_app.steps import GILLNET, catch, taps

SIZES = (PHONE, (360, 616), PHONE_ON_ITS_SIDE, SEVEN_INCH, SEVEN_INCH[::-1])


def have_gears(driver, count):
    """Returns their names. The centre's first two are not usual any more."""
    lists = driver.app.session.store.lists
    rows = [
        {"code": f"G{n:02}", "name": f"Ring seine {n}", "local_names": ["ചൂടവല"] * (n % 2)}
        for n in range(count)
    ]
    lists.apply({"name": "more", "kind": "gears", "digest": "", "rows": rows})
    with driver.app.screen.edit() as day:
        centre = {"code": day.draft["centre"], "usual_gears": []}
        for period in day.draft["periods"]:
            period["tallies"] = []
        for row in rows:
            day.expect_boats("afternoon", row["code"], 120)
    lists.apply({"name": "here", "kind": "centres", "digest": "", "rows": [centre]})
    driver.app.refresh()
    driver.settle()
    return [row["name"] for row in rows]


def counts(driver):
    return [each["boats_landed"] for each in driver.app.screen.day().period("afternoon")["tallies"]]


def counting_keys(driver):
    return [card.ids.count for card in reversed(driver.app.screen.ids.gears.children)]


@pytest.mark.parametrize(
    ("size", "gears"),
    [(PHONE, 1), (PHONE, 3), (PHONE, 30), (PHONE_ON_ITS_SIDE, 7), (SEVEN_INCH, 30)],
)
def test_every_gear_counts_a_sliding_tap_and_none_scrolls(tally, size, gears):
    tally.resize(size)
    for name in have_gears(tally, gears):
        if name not in [key.caption for key in counting_keys(tally)]:
            tally.tap("More gears")
        key = tally.find(name)
        assert layout.scroller(key) is None
        tally.drag(key, by=(0, 27))
    assert counts(tally) == [1] * gears


@pytest.mark.long
@pytest.mark.parametrize("language", LANGUAGES)
def test_the_keys_of_any_number_of_gears_fit_the_window(tally, language):
    tally.app.tap(lambda: tally.app.restyle(lambda: tally.app.session.set_language(language)))
    faults = []
    for size in SIZES:
        tally.resize(size)
        for gears in range(1, 31) if language == "en" else (3, 30):
            have_gears(tally, gears)
            faults += [(size, gears, fault) for fault in layout.faults(tally)]
            assert len(counting_keys(tally)) >= min(gears, 4), size
    assert faults == []


def test_a_swipe_over_a_page_of_gears_counts_nothing(tally):
    tally.resize(PHONE)
    have_gears(tally, 9)
    tally.drag(counting_keys(tally)[4], by=(0, 120))
    tally.drag(counting_keys(tally)[2], by=(-200, 0))
    assert counts(tally) == [0] * 9


@pytest.mark.parametrize("size", [PHONE, SEVEN_INCH])
def test_a_wet_finger_counts_once_and_a_swipe_never(tally, size, monkeypatch):
    tally.resize(size)
    have_gears(tally, 3)
    key = counting_keys(tally)[0]
    tally.drag(key, by=(0, 60), rest_s=0.3)
    assert counts(tally) == [0, 0, 0]
    tally.drag(key, by=(0, 27), rest_s=0.3)
    monkeypatch.setattr("field_app.ui.widgets.SLIP_S", 60)  # However slowly the test runs.
    tally.drag(key, by=(60, 0))
    assert counts(tally) == [2, 0, 0]
    tally.drag(key, by=(0, 150))
    x, y = key.to_window(*key.center)
    for event, slid in (("down", 0), ("move", 150), ("move", 0), ("up", 0)):
        button = ["left"] * (event != "move")
        Window.dispatch(f"on_mouse_{event}", x + slid, Window.height - y, *button, [])
        tally.frame()
    assert counts(tally) == [2, 0, 0]


def test_a_swipe_over_the_measuring_board_measures_no_fish(tally):
    taps(tally, GILLNET, "SAMPLE THIS BOAT")
    catch(tally, "Hilsa shad", "2")
    tally.tap("Measure")
    tally.drag(tally.find("22"), by=(150, 0))
    assert tally.app.screen.day().body()["length_samples"] == []


def test_a_key_does_nothing_if_its_screen_goes_before_the_finger_is_lifted(tally):
    tally.tap(GILLNET)
    undo = tally.find("undo")
    x, y = undo.to_window(*undo.center)
    Window.dispatch("on_mouse_down", x, Window.height - y, "left", [])
    tally.frame()
    tally.press(27)  # Android's back key
    Window.dispatch("on_mouse_up", x, Window.height - y, "left", [])
    tally.frame()
    tally.tap("Today, from noon")
    assert counts(tally) == [1]


def test_a_new_gear_is_on_the_page_that_shows_and_stays_there_after_a_kill(tally, open_app):
    tally.resize(PHONE)
    have_gears(tally, 12)
    tally.tap("More gears")
    taps(tally, "Another gear", "Longline", "left", "Longline")
    assert "Longline|1|" in open_app(size=PHONE).words()


def test_a_finger_that_rests_and_then_scrolls_records_nothing(tally):
    tally.resize(PHONE)
    tally.tap(GILLNET, times=9)
    tally.drag(tally.find("Boat 1"), by=(0, 200), rest_s=0.3)  # It ends on the counting keys.
    assert (tally.screen, counts(tally)) == ("Tally", [9])
    assert tally.app.screen.ids.boats.scroll_y < 1


def test_a_tap_in_a_long_list_goes_to_the_row_where_it_landed(tally):
    tally.tap(GILLNET, times=12)
    tally.drag(tally.find("Boat 3"), by=(200, 0))
    assert tally.screen == "Tally"
    tally.drag(tally.find("Boat 3"), by=(0, -27), start=(0, -20))
    assert tally.app.screen.title == "Boat 3"


def test_a_finger_that_stops_a_moving_list_opens_nothing(tally):
    tally.tap(GILLNET, times=20)
    boats = tally.app.screen.ids.boats
    boats.effect_y.velocity = -300
    tally.touch_at(*boats.center)
    assert tally.screen == "Tally"
    tally.touch_at(*boats.center)
    assert tally.screen == "Boat"


@pytest.mark.parametrize("size", [PHONE, PHONE_ON_ITS_SIDE, SEVEN_INCH])
def test_a_catch_and_a_fish_are_entered_with_sliding_taps(tally, size):
    tally.resize(size)
    for name in (GILLNET, "SAMPLE THIS BOAT", "Bombay duck", "4", "Save", "Measure", "21", "Undo"):
        key = tally.find(name)
        assert not ((key.instant or key.counts) and layout.scroller(key))
        tally.drag(key, by=(0, 27), start=(0, 10))
    tally.drag(tally.find("22"), by=(27, 0))
    body = tally.app.screen.day().body()
    [line] = body["periods"][0]["tallies"][0]["boats"][0]["catches"]
    assert (line["species"], line["baskets"]) == ("BUC", 4)
    assert body["length_samples"][0]["classes"] == [{"lower_cm": 22, "count": 1}]


def test_scrolling_from_a_key_that_saves_does_not_save(tally):
    taps(tally, GILLNET, "SAMPLE THIS BOAT")
    catch(tally, "Hilsa shad", "2")
    taps(tally, "Done", GILLNET, "SAMPLE THIS BOAT", "Bombay duck")
    tally.keys("3")
    for size in (SEVEN_INCH, PHONE_ON_ITS_SIDE):
        tally.resize(size)
        tally.drag(tally.find("Save, then"), by=(0, 44), start=(0, -22), rest_s=0.3)
        assert tally.app.screen.day().boat(tally.app.screen.key)["catches"] == []
