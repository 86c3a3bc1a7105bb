"""The note on days that don't look drawn. June 2024 starts on a Saturday."""

import numpy as np
import pytest

from assessment.survey._randomness import look_chosen

JUNE = np.arange("2024-06-01", "2024-07-01", dtype="datetime64[D]")


@pytest.mark.parametrize(
    "days",
    [
        [1, 2, 8, 9, 15, 16, 4, 12],
        [3, 4, 6, 10, 11, 13, 17, 19, 20, 25, 26, 28],
        [4, 11, 18, 25],
        [1, 2, 3, 4, 5, 6, 7, 9],
    ],
    ids=["weekends", "weekdays", "market days", "one spell"],
)
def test_a_pattern_is_seen(days):
    assert look_chosen(JUNE[np.array(days) - 1], JUNE)


def test_weekdays_alone_are_no_pattern_where_weekends_are_closed():
    weekdays = JUNE[np.is_busday(JUNE)]
    assert not look_chosen(weekdays[::2], weekdays)


@pytest.mark.parametrize("count", [4, 8, 16])
def test_random_days_are_seldom_doubted(count):
    random = np.random.default_rng(1)
    draws = (random.choice(JUNE, count, replace=False) for _ in range(500))
    assert np.mean([look_chosen(days, JUNE) for days in draws]) < 0.025
