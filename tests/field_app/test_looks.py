"""What the enumerator sees: colours, places, names and units."""

import re
from pathlib import Path

import pytest

from field_app.storage.backup import back_up
from tests.field_app import layout
from tests.field_app.driver import PHONE, SEVEN_INCH, TEN_INCH, Window
from tests.field_app.steps import GILLNET, catch, enrol, sync, taps

import kivy  # isort: skip

import field_app.ui  # isort: skip


def colour_at(driver, x, y):
    return driver.picture().getpixel((int(x), int(Window.height - y)))


def test_the_language_screen_is_as_light_as_the_others(open_app):
    driver = open_app()
    paper = colour_at(driver, 20, 200)
    driver.tap("A अ அ")
    assert colour_at(driver, 20, 200) == paper
    assert min(paper) > 200


def test_no_class_of_ours_takes_one_of_kivys_style_rules():
    """Kivy matches a rule by the class's name alone, in any letter case."""

    def ruled(text):
        heads = re.findall(r"^[<\[](.+)[>\]]", text, re.MULTILINE)
        return {name.strip("- ").split("@")[0].lower() for h in heads for name in h.split(",")}

    folder = Path(field_app.ui.__file__).parent
    ours = set().union(*(ruled(path.read_text()) for path in folder.glob("*.kv")))
    for path in folder.rglob("*.py"):
        ours |= set(re.findall(r"^class (\w+)", path.read_text().lower(), re.MULTILINE))
    kivys = ruled(Path(kivy.kivy_data_dir, "style.kv").read_text())
    assert ("settings" in kivys, "tally" in ours, ours & kivys) == (True, True, set())


def places(driver):
    driver.settle()
    keys = driver.app.screen.ids.species.children
    return {key.text: key.to_window(*key.center) for key in keys}


def find_and_enter(driver, typed, row):
    driver.tap("Find a species")
    driver.type(typed)
    catch(driver, row, "1")


@pytest.mark.parametrize("size", [PHONE, SEVEN_INCH])
def test_species_keep_their_places_all_day(tally, open_app, size):
    tally.resize(size)
    taps(tally, "Bottom trawl", "SAMPLE THIS BOAT")
    at_first = places(tally)
    catch(tally, "Indian oil sardine", "2")
    find_and_enter(tally, "GIP", "GIP · Lates calcarifer")
    with_one_more = places(tally)
    assert at_first.items() < with_one_more.items()
    # An earlier gear, a new list from the server, and a restart.
    taps(tally, "Done", GILLNET, "SAMPLE THIS BOAT")
    centre = {"code": tally.app.screen.day().draft["centre"], "usual_species": ["RAG", "LHT"]}
    part = {"name": "centres", "kind": "centres", "digest": "new", "rows": [centre]}
    tally.app.session.store.lists.apply(part)
    find_and_enter(tally, "COM", "COM · Scomberomorus commerson")
    assert with_one_more.items() < places(open_app(size=size)).items()


def test_remove_and_discard_are_red_and_save_is_not(tally):
    def is_red(name):
        key = tally.find(name)
        x, y = key.to_window(key.center_x, key.y + 0.5)
        red, _green, blue = colour_at(tally, x, y + 0.5)
        return red > 2 * blue and key.icon == "bin"

    taps(tally, GILLNET, "SAMPLE THIS BOAT")
    catch(tally, "Hilsa shad", "2")
    tally.tap("2 × 20 kg")
    assert (is_red("Remove"), is_red("Save")) == (True, False)
    tally.tap("Remove")
    assert (is_red("Remove"), is_red("Cancel")) == (True, False)
    tally.tap("Cancel")
    tally.keys("5")
    tally.tap("left")
    assert (is_red("Discard"), is_red("Save")) == (True, False)


def test_a_boats_keys_grow_with_the_window_and_no_detail_is_cut_off(tally):
    taps(tally, GILLNET, "SAMPLE THIS BOAT")
    heights = []
    for size in (PHONE, SEVEN_INCH, TEN_INCH):
        tally.resize(size)
        assert layout.faults(tally) == []
        for name in ("Name or number", "Craft", "Period", "Indian oil sardine"):
            assert tally.scroller_of(tally.find(name)) is None, (size, name)
        heights.append(min(tally.find(name).height for name in ("Crew", "Hilsa shad")))
    assert (heights[0] >= 48, heights[1] >= 60, heights[2] >= 84) == (True, True, True), heights


def test_the_offices_currency_and_gear_names_reach_the_tablet(open_app, server_url, new_code):
    from server.frame.models import Gear
    from server.publishing.models import Office

    driver = open_app()
    enrol(driver, server_url, new_code())
    gear = Gear.objects.first()
    gear.local_names = ["ചൂടവല"]
    gear.save()
    Office.objects.update_or_create(defaults={"currency": "INR"})
    sync(driver)
    taps(driver, "Unscheduled visit", "Landing centre")
    driver.touch(driver.app.screen.ids.found.ids.rows.children[-1])
    taps(driver, "Reason", "Supervisor asked", "Start counting", "Another gear")
    driver.write("query", "chudavala")
    taps(driver, f"{gear.name} · ചൂടവല", "left")
    assert "ചൂടവല" in driver.find(gear.name).detail
    taps(driver, gear.name, "SAMPLE THIS BOAT", "Find a species", "Unknown or mixed", "Mixed fish")
    taps(driver, "Or total weight, kg", "5", "Price a kg (optional)", "8", "0")
    assert "Price a kg (optional)|80 INR|" in driver.words()
    driver.tap("Save")
    assert "80 INR a kg" in driver.words()


def test_boats_that_nobody_asked_are_not_shown_as_catching_nothing(tally):
    taps(tally, GILLNET, "Finish day")
    assert "|Landed: 1 · Sampled: 0|" in tally.words()


def test_a_price_warning_names_the_currency_and_its_note_still_holds(tally):
    tally.app.session.real.database.save_settings(currency="KES")
    taps(tally, GILLNET, "SAMPLE THIS BOAT", "Hilsa shad")
    tally.keys("1")
    taps(tally, "Price a kg (optional)", "2", "Save")
    assert "2 KES a kg is unusual" in tally.words()
    taps(tally, "Please check", "It is right", "Checked again")
    assert "Please check" not in tally.words()


def test_a_new_tablet_takes_the_currency_from_a_backup(store, open_app, tmp_path):
    store.database.save_settings(currency="KES")
    back_up(store, tmp_path / "new" / "exports" / "old.db")
    driver = open_app(tmp_path / "new")
    taps(driver, "Restore a backup", "old.db")
    assert driver.app.screen.money("80") == "80 KES"
