import pytest

from field_app.errors import EntryError
from field_app.scripts import digits_of, with_digits
from field_app.storage.language_files import read_translation
from tests.field_app.steps import GILLNET, taps

SETTINGS = "A अ அ"
HEADER = 'msgid ""\nmsgstr ""\n"Language: {}\\n"\n"X-Language-Name: {}\\n"\n\n'


def language_file(folder, code, name, english, translated):
    folder.mkdir(exist_ok=True)
    text = HEADER.format(code, name) + f'msgid "{english}"\nmsgstr "{translated}"\n'
    (folder / f"{code}.po").write_text(text, "utf-8")
    return folder / f"{code}.po"


def test_the_language_is_marked_as_machine_translated_and_is_kept(open_app):
    driver = open_app()
    driver.tap(SETTINGS)
    assert driver.words().count("|Machine-translated|") == 9
    driver.tap("বাংলা")
    driver = open_app()
    driver.tap("left")
    assert "সার্ভারের ঠিকানা" in driver.words()


def test_own_digits_change_what_is_drawn_and_not_what_is_stored(tally):
    taps(tally, GILLNET, "left", SETTINGS, "मराठी", "This language's own digits", "left")
    taps(tally, "In progress", GILLNET)
    assert "२" in [label.text for label in tally.find(GILLNET)._shown[0]]
    assert tally.app.screen.day().tally("afternoon", "07.2")["boats_landed"] == 2


def test_addresses_and_registrations_keep_their_digits():
    text = "4.5 × 20 kg, IND-KL-04 at 10.0.0.1/a"
    assert with_digits(text, digits_of("বাংলা")) == "৪.৫ × ২০ kg, IND-KL-04 at 10.0.0.1/a"
    assert [digits_of(name)[:2] for name in ("தமிழ்", "ଓଡ଼ିଆ", "English")] == ["௦௧", "୦୧", ""]


def test_an_office_corrects_one_word_of_the_file_that_the_app_saved(open_app, tmp_path):
    driver = open_app()
    taps(driver, SETTINGS, "বাংলা", "Save this language as a file", "OK")
    file = tmp_path / "exports" / "catchbook-bn.po"
    file.write_text(file.read_text("utf-8").replace("সার্ভারের ঠিকানা", "অফিসের ঠিকানা"), "utf-8-sig")
    taps(driver, "Add a language file", file.name, "left")
    assert "|অফিসের ঠিকানা|" in open_app().words()


def test_an_office_adds_a_language_and_the_rest_stays_english(open_app, tmp_path):
    language_file(tmp_path / "exports", "kok", "कोंकणी", "Practice", "सराव")
    driver = open_app()
    taps(driver, SETTINGS, "Add a language file", "kok.po")
    assert "|कोंकणी|With your office's file" in driver.words()
    driver.tap("left")
    assert "|सराव|Try the app" in driver.words()


@pytest.mark.parametrize(
    ("code", "translated", "complaint"),
    [
        ("kok", "{किलो} kg", "kok.po:6 can't be used: keep the words in"),
        ("kok", "{kg.real} kg", "keep the words in"),
        ("kok", "{kg kg", "keep the words in"),
        ("si", "{kg} කි", "si.po:6 can't be used: the app has no font for U.0D9A"),
        ("Konkani", "{kg} किलो", "needs a code"),
        ("kok", "", "holds no translation"),
        ("kok", 'a"\nnonsense', "line 8"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(tmp_path, code, translated, complaint):
    with pytest.raises(EntryError, match=complaint):
        read_translation(language_file(tmp_path, code, "Name", "{kg} kg", translated))


def test_a_bad_file_in_the_folder_stops_nothing(open_app, tmp_path):
    language_file(tmp_path / "languages", "bn", "বাংলা", "{kg} kg", "{কেজি}")
    driver = open_app()
    driver.tap(SETTINGS)
    assert "bn.po:6 can't be used" in driver.words()
