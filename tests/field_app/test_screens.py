from datetime import datetime

import pytest

from field_app.rules import clock
from field_app.storage.store import Store
from tests.field_app.driver import Window
from tests.field_app.steps import catch, taps

from field_app.ui import theme  # isort: skip
from field_app.ui.screens import SCREENS  # isort: skip
from field_app.ui.text import script_runs, text_width  # isort: skip
from field_app.ui.widgets import TextBox  # isort: skip


def test_a_boat_and_a_fish_take_one_tap_and_a_catch_line_five(tally):
    tally.tap("Drift gillnet")
    assert "Drift gillnet|1|" in tally.words()
    tally.tap("SAMPLE THIS BOAT")
    tally.taps = 0
    tally.tap("Hilsa shad")
    tally.keys("4.5")
    tally.tap("Save")
    assert (tally.taps, "4.5 × 20 kg|90 kg" in tally.words()) == (5, True)
    tally.tap("Measure")
    tally.tap("31")
    assert "This fortnight: 1 of 200" in tally.words()


def test_a_wet_finger_that_slides_off_still_counts_once(tally):
    button = tally.find("Drift gillnet")
    tally.drag(button, by=(30, 0), start=(button.width / 2 - 3, 0))
    assert button.text == "1"


def test_dragging_a_list_scrolls_it_and_opens_nothing(tally):
    tally.tap("Drift gillnet", times=12)
    boats = tally.app.screen.ids.boats
    Window.dispatch("on_mouse_down", 800, 550, "left", [])
    for y in range(550, 300, -50):
        Window.dispatch("on_mouse_move", 800, y, [])
        tally.frame()
    Window.dispatch("on_mouse_up", 800, 350, "left", [])
    tally.frame()
    assert (tally.screen, boats.scroll_y < 1) == ("Tally", True)


def test_a_row_of_a_long_list_opens_at_once(tally):
    tally.tap("Drift gillnet", times=12)
    tally.tap("Boat 9")
    assert tally.app.screen.title.startswith("Boat 9")


def test_a_full_disk_is_announced_and_the_count_stays_true(tally, full_disk):
    tally.tap("Drift gillnet")
    with full_disk(tally.app.session.store):
        tally.tap("Drift gillnet")
        assert "Not saved" in tally.words()
        tally.tap("OK")
        assert "Drift gillnet|1|" in tally.words()
        tally.tap("Finish day")
        assert "Landed: 1" in tally.words()
        tally.tap("left")
    tally.tap("Drift gillnet")
    assert "Drift gillnet|2|" in tally.words()


def test_an_impossible_number_stays_on_the_form_and_going_back_asks_first(tally):
    for name in ("Drift gillnet", "SAMPLE THIS BOAT", "Crew"):
        tally.tap(name)
    tally.keys("900")
    tally.tap("Save")
    assert "900 is not possible" in tally.words()
    tally.tap("OK")
    tally.tap("erase", times=2)
    tally.press(27)  # Android's back key
    tally.tap("Save")
    assert "Crew|9|" in tally.words()


def test_practice_is_marked_and_kept_apart(tally, tmp_path):
    tally.tap("Drift gillnet")
    assert "PRACTICE" in tally.words()
    tally.tap("left")
    tally.tap("Leave practice")
    assert (tally.screen, "PRACTICE" in tally.words()) == ("Enrol", False)
    assert Store(tmp_path / "catchbook.db").database.rows("select * from days") == []


def test_a_clock_reset_to_1980_is_shown(tally, monkeypatch):
    assert "clock seems wrong" not in tally.words()
    monkeypatch.setattr(clock, "now", lambda: datetime(1980, 1, 1).astimezone())
    tally.tap("Drift gillnet")
    assert "clock seems wrong: it says Tue 1 January 1980" in tally.words()
    tally.tap("left")
    assert "No visit is due today" not in tally.words()


def test_a_saved_place_that_no_longer_exists_falls_back_to_the_start(store, open_app):
    store.database.save_settings(trail=[{"screen": "Gone"}])
    assert open_app().screen == "Enrol"


def test_each_script_in_a_name_gets_its_own_font():
    runs = [(script[1], run) for script, run in script_runs("Hilsa ইলিশ। അയലன்")]
    assert runs == [
        ("Latn", "Hilsa "),
        ("Beng", "ইলিশ।"),
        ("Latn", " "),
        ("Mlym", "അയല"),
        ("Taml", "ன்"),
    ]


@pytest.mark.parametrize("conjunct", ["क्ष", "ক্ষ", "ક્ષ", "କ୍ଷ", "ஸ்ரீ", "క్ష", "ಕ್ಕ", "ക്ക"])
def test_conjuncts_are_shaped_into_less_than_their_letters(conjunct):
    apart = text_width(conjunct[:2], 40, False) + text_width(conjunct[2:], 40, False)
    assert text_width(conjunct, 40, False) < 0.86 * apart


def luminance(colour):
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour[:3]]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def test_all_text_has_a_contrast_of_seven_to_one():
    pairs = [
        (tone.ink, tone.fill or theme.PAPER)
        for name, tone in theme.TONES.items()
        if name != "title"
    ]
    pairs += [(theme.INK, theme.BAR), (theme.INK, theme.PRACTICE_PAPER), (theme.HINT, theme.WHITE)]
    for pair in pairs:
        dark, light = sorted(map(luminance, pair))
        assert (light + 0.05) / (dark + 0.05) >= 7, pair


def double_tap(driver, *names):
    """Returns what the app showed after the first tap, and after the second."""
    tile = driver.find(*names)
    driver.touch(tile)
    place, first = driver.last_place, (driver.screen, driver.words())
    driver.touch_at(*place, after=0.12)
    return first, (driver.screen, driver.words())


def test_a_double_tap_does_not_fall_through_but_fast_counting_counts(open_app):
    driver = open_app(practice=True)
    for name in ("Today, from noon", "Start counting"):
        first, second = double_tap(driver, name)
        assert first == second, name
    double_tap(driver, "Drift gillnet")
    assert "Drift gillnet|2|" in driver.words()
    for name in ("SAMPLE THIS BOAT", "Hilsa shad"):
        first, second = double_tap(driver, name)
        assert first == second, name
    driver.keys("4")
    for name in ("Save", "Measure"):
        first, second = double_tap(driver, name)
        assert first == second, name


def test_a_double_tap_on_the_next_species_or_a_dialog_does_not_fall_through(tally):
    for species in ("Hilsa shad", "Bombay duck", "Silver pomfret"):
        taps(tally, "Drift gillnet", "SAMPLE THIS BOAT")
        catch(tally, species, "2")
        tally.tap("Done")
    taps(tally, "Drift gillnet", "SAMPLE THIS BOAT", "Hilsa shad")
    tally.keys("4")
    first, second = double_tap(tally, "Save, then", "Bombay duck")
    assert first == second and "|Bombay duck · " in first[1]
    tally.tap("left")
    for name in ("Remove", "Cancel"):
        first, second = double_tap(tally, name)
        assert first == second, name


def test_every_text_box_asks_android_for_a_text_keyboard(tally):
    screens = [screen(tally.app) for screen in SCREENS.values()]
    boxes = [box for screen in screens for box in screen.walk() if isinstance(box, TextBox)]
    assert {box.input_type for box in boxes} == {"text", "url"}


@pytest.mark.parametrize(("bare", "sign"), [("ନ୍ତ", "ୁ"), ("ହ", "ିଁ")])
def test_odia_vowel_signs_sit_on_their_letter(bare, sign):
    assert text_width(bare + sign, 40, False) < 1.3 * text_width(bare, 40, False)


def test_a_list_that_outgrows_its_room_is_not_painted_over_its_neighbours(tally):
    tally.tap("Drift gillnet", times=12)
    tally.app.screen.ids.boats.scroll_y = 0
    tally.settle()
    verdict = tally.find("SAMPLE THIS BOAT")
    x, y = verdict.to_window(verdict.x + 12, verdict.y + 12)
    painted = tally.picture().getpixel((int(x), int(Window.height - y)))
    assert painted == pytest.approx([255 * c for c in theme.TONES["alert"].fill[:3]], abs=2)
