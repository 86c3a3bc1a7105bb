import numpy as np
import pytest

from assessment.lengths import LengthFrequency
from assessment.likelihood.samples import MonthlySamples, fish_behind, recent_samples

COUNTS = np.array([1.0, 8, 30, 35, 17, 6, 3])
EDGES = np.arange(10.0, 18)


def table(columns, dates, **more):
    return LengthFrequency(EDGES, np.array(columns).T, np.array(dates, "datetime64[D]"), **more)


@pytest.mark.parametrize("factor", [1, 3, 0.01, 37.4, 1e6])
def test_the_fish_measured_are_inferred_from_raised_counts(factor):
    assert fish_behind(LengthFrequency(EDGES, COUNTS * factor)) == pytest.approx([100])


def test_counts_with_no_single_fish_are_not_taken_for_raised():
    assert fish_behind(LengthFrequency(EDGES, COUNTS + 2)) == [114]


def test_a_stated_number_of_fish_is_believed_and_a_missing_one_inferred():
    lengths = table([COUNTS * 50] * 2, ["2024-01-05"] * 2, measured=[80, np.nan])
    assert fish_behind(lengths).tolist() == [80, 100]


def test_a_month_ruled_by_one_big_catch_counts_as_little_more_than_that_boat():
    lengths = table([COUNTS * 9, COUNTS], ["2024-01-05"] * 2, measured=[100, 100])
    samples = MonthlySamples.of(lengths)
    assert samples.fish == pytest.approx([100 / (0.9**2 + 0.1**2)])
    assert samples.boats == pytest.approx([1 / (0.9**2 + 0.1**2)])


def test_only_the_latest_four_years_of_months_with_fish_are_kept():
    months = np.datetime64("2015-01") + np.arange(61)
    kept = recent_samples(table([COUNTS] * 60 + [COUNTS * 0], months))
    assert kept.dates[[0, -1]].astype(str).tolist() == ["2016-01-01", "2019-12-01"]


def test_an_empty_open_class_is_added_unless_the_last_is_open_already():
    tailing = np.array([1, 9, 30, 35, 18, 6, 1])
    closed = MonthlySamples.of(table([tailing], ["2024-01-05"]))
    plus = MonthlySamples.of(table([tailing], ["2024-01-05"], plus_group=True))
    assert closed.shares[0] == pytest.approx([*tailing / 100, 0])
    assert plus.shares[0] == pytest.approx(tailing / 100)


def test_a_table_that_ends_on_a_full_class_is_taken_to_be_cut_off_there():
    assert MonthlySamples.of(table([COUNTS], ["2024-01-05"])).shares[0] == pytest.approx(
        COUNTS / 100
    )


def test_a_slip_of_the_pen_does_not_stretch_the_classes():
    counts = np.zeros(300)
    counts[10:17], counts[250] = COUNTS * 10, 1
    lengths = LengthFrequency(np.arange(301.0), counts, np.array(["2024-01-05"], "datetime64[D]"))
    samples = MonthlySamples.of(lengths)
    assert samples.edges[[0, -2]].tolist() == [10, 17]
    assert samples.shares[0, -1] == pytest.approx(1 / 1001)
