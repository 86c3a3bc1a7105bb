"""CMFRI's rule for which boats to sample. It runs for each gear and period."""

Band = dict[str, int | None]

DEFAULT_BANDS: list[Band] = [
    {"up_to": 15, "take_first": 0, "one_in": 1},
    {"up_to": 19, "take_first": 10, "one_in": 2},
]
DEFAULT_BANDS += [
    {"up_to": tens * 10 + 9 if tens < 20 else None, "take_first": 0, "one_in": tens}
    for tens in range(2, 21)
]


def rule_for(boats_expected: int, bands: list[Band] = DEFAULT_BANDS) -> tuple[int, int]:
    """How many of the first boats to take, and one in how many after them."""
    fitting = (band for band in bands if band["up_to"] is None or boats_expected <= band["up_to"])
    band = next(fitting, bands[-1])
    return band["take_first"] or 0, band["one_in"] or 1


def is_selected(
    arrival: int, boats_expected: int, start: float, bands: list[Band] = DEFAULT_BANDS
) -> bool:
    """Whether to sample the boat that came in `arrival`th. `start` is uniform on [0, 1)."""
    take_first, one_in = rule_for(boats_expected, bands)
    return arrival <= take_first or (arrival - take_first - 1) % one_in == int(start * one_in)


def boats_to_sample(boats_landed: int, bands: list[Band] = DEFAULT_BANDS) -> int:
    """The fewest boats that the rule picks, whatever its random start."""
    take_first, one_in = rule_for(boats_landed, bands)
    return min(boats_landed, take_first) + max(boats_landed - take_first, 0) // one_in
