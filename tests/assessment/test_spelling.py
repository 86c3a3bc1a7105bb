import pytest

from assessment._core.spelling import label_key, name_key


@pytest.mark.parametrize(
    ("one", "other"),
    [("Gill net", "gill-net"), ("RING_SEINE", "Ring seine."), ("Mesh ४०", "mesh40")],
)
def test_two_files_may_spell_a_gear_differently(one, other):
    assert name_key(one) == name_key(other)


@pytest.mark.parametrize(("one", "other"), [("Mesh 2.5", "Mesh 25"), ("1.11", "11.1")])
def test_numbers_that_differ_by_a_stop_name_different_gears(one, other):
    assert name_key(one) != name_key(other)
    assert label_key(one) != label_key(other)
