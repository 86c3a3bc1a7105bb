import pytest

from field_app.errors import EntryError, SyncError
from field_app.network.transport import server_address
from field_app.rules.quantities import checked, hours_away, parse_number, parse_time


@pytest.mark.parametrize("typed", ["12.5", "12,5", " 12.50 ", "১২.৫", "१२,५", "௧௨.௫", "൧൨,൫"])
def test_decimal_commas_and_indian_digits_are_numbers(typed):
    assert parse_number(typed) == 12.5


@pytest.mark.parametrize("typed", ["1,200.5", "1.2.3", "-4", "nan", "inf", "1e3", ".", "4 5", "²"])
def test_what_could_be_misread_is_refused(typed):
    with pytest.raises(EntryError):
        parse_number(typed)


@pytest.mark.parametrize(
    ("typed", "time"),
    [("4", "04:00"), ("14", "14:00"), ("430", "04:30"), ("১৪১৫", "14:15"), ("4.30", "04:30")],
)
def test_times_need_no_colon(typed, time):
    assert parse_time(typed) == time


@pytest.mark.parametrize("typed", ["24", "475", "4.5", "12345"])
def test_impossible_times_are_refused(typed):
    with pytest.raises(EntryError):
        parse_time(typed)


def test_a_trip_may_pass_midnight():
    assert hours_away("22:00", "05:30") == 7.5


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("crew", 0),
        ("crew", 2.5),
        ("baskets", 0),
        ("weight_kg", float("nan")),
        ("maturity_stage", 8),
    ],
)
def test_impossible_values_are_refused(name, value):
    with pytest.raises(EntryError):
        checked(name, value)


@pytest.mark.parametrize(
    ("typed", "address"),
    [
        (" fish.example.org/ ", "https://fish.example.org"),
        ("https://fish.example.org/survey/admin/", "https://fish.example.org/survey"),
        ("localhost:৮০০০", "http://localhost:8000"),
    ],
)
def test_server_addresses_are_taken_as_people_type_them(typed, address):
    assert server_address(typed) == address


@pytest.mark.parametrize("typed", ["", "two words", "ftp://example.org", "example.org:port", "[x"])
def test_other_text_is_not_an_address(typed):
    with pytest.raises(SyncError):
        server_address(typed)
