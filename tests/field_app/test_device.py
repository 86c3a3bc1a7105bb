"""A hardware keyboard, and Android's services against a stand-in. That shows our side only."""

import sys
import time
from unittest.mock import MagicMock

import pytest

from tests.field_app.driver import PHONE, PHONE_ON_ITS_SIDE, SEVEN_INCH, Window
from tests.field_app.steps import GILLNET, catch, taps

from field_app.ui import device  # isort: skip

BACKSPACE, TAB, ENTER, KEYPAD_0, KEYPAD_POINT, KEYPAD_ENTER = 8, 9, 13, 256, 266, 271


@pytest.fixture
def android(monkeypatch):
    stand_in = MagicMock(api_version=34, JavaException=KeyError)
    stand_in.cast = lambda _kind, service: service
    stand_in.autoclass().createOneShot = lambda milliseconds, _amplitude: milliseconds
    stand_in.get_keyboard_height.return_value = -24  # As it is while the keyboard is hidden.
    monkeypatch.setitem(sys.modules, "android", stand_in)
    monkeypatch.setitem(sys.modules, "jnius", stand_in)
    monkeypatch.setattr(device, "platform", "android")
    return stand_in


def wait(driver, seconds):
    time.sleep(seconds)
    driver.settle()


@pytest.mark.parametrize(
    "keys",
    [
        [*b"12,75", BACKSPACE, BACKSPACE, *b"5", ENTER],
        [KEYPAD_0 + 1, KEYPAD_0 + 2, KEYPAD_POINT, KEYPAD_0 + 5, KEYPAD_ENTER],
        [*map(ord, "१x२.५"), 1073742049, ENTER],
    ],
)
def test_a_hardware_keyboard_types_a_number_with_no_text_box(tally, keys):
    taps(tally, GILLNET, "SAMPLE THIS BOAT", "Hilsa shad")
    for key in keys:
        tally.press(key)
    assert "12.5 × 20 kg" in tally.words()


def test_a_key_that_also_sends_its_text_types_once(tally):
    taps(tally, GILLNET, "SAMPLE THIS BOAT", "Crew")
    Window.dispatch("on_key_down", ord("7"), 0, "7", [])
    tally.type("7")
    Window.dispatch("on_key_up", ord("7"), 0)
    tally.press(TAB)
    tally.type("8")
    assert ("Crew|7|" in tally.words(), "Hours fished|8|" in tally.words()) == (True, True)


@pytest.mark.parametrize("api", [24, 34])
def test_a_count_vibrates_briefly_and_a_boat_to_sample_for_long(tally, android, api, full_disk):
    android.api_version = api
    vibrate = android.mActivity.getSystemService().vibrate
    taps(tally, "How many?", "6", "0", "Save")
    felt = {}
    for _boat in range(6):
        tally.tap(GILLNET)
        felt["SAMPLE THIS BOAT" in tally.words()] = vibrate.call_args.args[0]
    assert felt[True] >= 5 * felt[False] > 0
    with full_disk(tally.app.session.store):
        tally.tap(GILLNET)
    assert ("Not saved" in tally.words(), vibrate.call_count) == (True, 6)


def test_a_vibrator_that_fails_does_not_stop_the_count(tally, android):
    android.mActivity.getSystemService().vibrate.side_effect = KeyError
    tally.tap(GILLNET, times=2)
    assert "Drift gillnet|2|" in tally.words()


def test_the_screen_stays_on_only_while_fish_are_being_measured(tally, monkeypatch):
    taps(tally, GILLNET, "SAMPLE THIS BOAT")
    catch(tally, "Hilsa shad", "2")
    may_sleep = [Window.allow_screensaver]
    for name in ("Measure", "Sample weight", "left", "Done", "Measure"):
        tally.tap(name)
        may_sleep.append(Window.allow_screensaver)
    assert may_sleep == [True, False, False, False, True, False]
    monkeypatch.setattr(device, "AWAKE_S", 0.01)
    tally.tap("31")
    wait(tally, 0.02)
    assert Window.allow_screensaver


@pytest.mark.parametrize(
    ("size", "keyboard"), [(PHONE, 300), (PHONE_ON_ITS_SIDE, 180), (SEVEN_INCH, 300)]
)
def test_every_search_result_can_be_reached_above_the_keyboard(tally, android, size, keyboard):
    tally.resize(size)
    taps(tally, GILLNET, "SAMPLE THIS BOAT", "Find a species")
    found = tally.app.screen.ids.found
    android.get_keyboard_height.return_value = keyboard
    wait(tally, 0.25)
    assert (found.y >= keyboard, found.height >= 56) == (True, True)
    tally.tap("Unknown or mixed")
    assert (tally.screen, tally.last_place[1] > keyboard) == ("TypedNameNote", True)


def test_enter_in_the_code_box_does_what_the_button_does(open_app):
    driver = open_app()
    driver.write("code", "1234")
    driver.press(ENTER)
    assert "Enter the server address and the code" in driver.words()
