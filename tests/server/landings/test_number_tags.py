import pytest
from django.utils.html import strip_tags

from server.landings.templatetags.figures import interval, two_way_cell


@pytest.mark.parametrize(
    ("low", "high", "shown"),
    [(900, 1200, "900 to 1,200"), (130, 3.9e9, "too wide to state"), (0, float("nan"), "–")],
)
def test_an_interval_is_shown_only_if_it_says_something(low, high, shown):
    assert interval(low, high) == shown


def test_a_remarks_number_is_no_digit_of_its_figure():
    row = {"figure": 592_286, "se": 55_113, "link": "", "status": "released", "imprecise": False}
    row |= {"missing": "", "notes": "A note", "notes_mark": 8}
    assert strip_tags(two_way_cell(row, "released")).startswith("592,286(8)")
