"""How recruitment and fishing vary through time, as sums of named random effects."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from assessment._core.arrays import Floats
from assessment.integrated.data.timeline import Timeline, padded

# Standard deviations of logs. The data may then scale each kind up or down.
YEAR_CLASS_SD = 0.5
YEAR_CLASS_CORRELATION = 0.4
# The level about which year classes vary may itself wander, as when spawners grow scarce.
RECRUIT_WALK_SD = 0.12
TWO_MONTHLY_SD = 0.3
SPAWNING_SEASON_SD = (1.5, 0.8, 0.4)
CATCHABILITY_SD = 0.1
CATCHABILITY_WALK_SD = 0.04
CATCHABILITY_SEASON_SD = (0.05, 0.03)
FREE_F_WALK_SD = 0.25
FREE_F_SEASON_SD = (0.4, 0.25, 0.15, 0.1, 0.1)

LEVEL = "level"
_YEARS_OF_TWO_MONTHLY_EFFECTS = 12


@dataclass(frozen=True, eq=False)
class Effects:
    """A design whose coefficients are standard normal, and the kind of each column."""

    design: Floats
    kinds: tuple[str, ...]

    @classmethod
    def of(cls, rows: int, blocks: dict[str, Floats], width: int) -> Effects:
        kinds = [kind for kind, block in blocks.items() for _ in range(block.shape[1])]
        spare = padded(len(kinds), width) - len(kinds)
        design = np.hstack([*blocks.values(), np.zeros((rows, spare))])
        return cls(design, (*kinds, *[""] * spare))


def year_class_covariance(walked: Floats, years: Floats) -> Floats:
    """Of the logs of these years' recruits, whose level has wandered for `walked` years."""
    correlation = YEAR_CLASS_CORRELATION ** np.abs(years[:, None] - years)
    return YEAR_CLASS_SD**2 * correlation + RECRUIT_WALK_SD**2 * np.minimum(walked[:, None], walked)


def recruit_effects(timeline: Timeline, times: Floats, k: float, *, monthly: bool) -> Effects:
    """For cohorts that reach the anchor length at `times`, in years from the start."""
    # Older cohorts than these have merged into the largest classes, where none can be told apart.
    first_year = max(np.floor(times[0]), -np.ceil(1.6 / k))
    year = np.minimum(np.floor(times), timeline.years)
    years = np.arange(first_year, timeline.years + 1)
    root = np.linalg.cholesky(year_class_covariance(years.clip(0), years))
    blocks = {"year classes": (year[:, None] == years) @ root}
    if monthly and timeline.per_year > 2:
        blocks["spawning season"] = _harmonics(times, SPAWNING_SEASON_SD, timeline)
        spacing = max(timeline.step, 1 / 6)
        first = max(-1, timeline.years - _YEARS_OF_TWO_MONTHLY_EFFECTS)
        knots = np.arange(first, timeline.years + spacing / 2, spacing)
        tents = np.maximum(1 - np.abs(times[:, None] - knots) / spacing, 0)
        blocks["two-monthly recruits"] = TWO_MONTHLY_SD * tents
    return Effects.of(len(times), blocks, width=128)


def fishing_effects(timeline: Timeline, *, has_trips: bool, monthly: bool) -> Effects:
    """For the log of one gear's F over its effort."""
    years = np.arange(timeline.years)
    year = np.minimum(timeline.times.astype(int), years[-1])
    walk = np.minimum(years[:, None], years)
    covariance = FREE_F_WALK_SD**2 * walk
    if has_trips:
        covariance = CATCHABILITY_WALK_SD**2 * walk + CATCHABILITY_SD**2 * np.eye(len(years))
    # The deviations are about the mean, which is the level's part.
    centring = np.eye(len(years)) - 1 / len(years)
    variances, axes = np.linalg.eigh(centring @ covariance @ centring)
    root = axes[:, 1:] * np.sqrt(variances[1:])
    what = "catchability" if has_trips else "free F"
    blocks = {LEVEL: np.ones((len(year), 1)), f"{what} by year": root[year]}
    if monthly:
        sds = CATCHABILITY_SEASON_SD if has_trips else FREE_F_SEASON_SD
        blocks[f"{what} by season"] = _harmonics(timeline.times, sds, timeline)
    return Effects.of(len(year), blocks, width=32)


def _harmonics(times: Floats, sds: tuple[float, ...], timeline: Timeline) -> Floats:
    waves = [
        sd * wave(2 * np.pi * cycles * times)
        for cycles, sd in enumerate(sds[: timeline.per_year // 2], start=1)
        for wave in (np.sin, np.cos)
    ]
    return np.array(waves).reshape(-1, len(times)).T
