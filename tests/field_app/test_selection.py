import pytest

from field_app.rules.selection import boats_to_sample, is_selected


def picks(boats, start):
    return [n for n in range(1, boats + 1) if is_selected(n, boats, start)]


def test_up_to_fifteen_boats_are_all_sampled():
    assert picks(15, 0.9) == list(range(1, 16))


def test_sixteen_to_nineteen_take_ten_then_every_second():
    assert picks(17, 0.1) == [*range(1, 11), 11, 13, 15, 17]
    assert picks(17, 0.9) == [*range(1, 11), 12, 14, 16]


@pytest.mark.parametrize(("boats", "step"), [(20, 2), (29, 2), (30, 3), (39, 3), (104, 10)])
def test_larger_landings_give_every_boat_the_same_chance(boats, step):
    samples = [picks(boats, (start + 0.5) / step) for start in range(step)]
    assert sorted(boat for sample in samples for boat in sample) == list(range(1, boats + 1))


def test_boats_to_sample_is_the_fewest_over_all_starts():
    for boats in (*range(45), 104, 230):
        fewest = min(len(picks(boats, (start + 0.5) / 20)) for start in range(20))
        assert boats_to_sample(boats) == fewest


def test_the_servers_own_bands_replace_the_default():
    assert boats_to_sample(23, [{"up_to": None, "take_first": 3, "one_in": 5}]) == 7
