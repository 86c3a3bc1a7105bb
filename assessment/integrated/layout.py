"""A fishery's records, laid out as the model's arrays."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arguments.series import name_key
from assessment._core.arrays import Floats
from assessment._core.lengths.ogive import logistic
from assessment.integrated.arrays import Frame, Observations
from assessment.integrated.data.classes import CLASSES
from assessment.integrated.data.gears import FAMILIES
from assessment.integrated.data.records import Records
from assessment.integrated.data.timeline import AGES, GearRecord, Timeline, gear_record, padded
from assessment.integrated.projection.effects import Effects, fishing_effects, recruit_effects

# However many fish one sample has, it is worth no more than this many drawn one by one.
# Beyond that, small flaws in the shape of the model outweigh the catch rates.
_MOST_FISH_IN_A_SAMPLE = 60
_INDEX_PROCESS_SD = 0.1
# Added to landings before logs are taken, as a share of their mean, so that a zero can be fitted.
_LANDINGS_FLOOR = 0.02
_NOMINAL_WEIGHT_A = 0.01


@dataclass(frozen=True, eq=False)
class Layout:
    """The records on one timeline, with ages that suit growth near `linf` and `k`."""

    records: Records
    timeline: Timeline
    linf: float
    k: float

    @property
    def width(self) -> int:
        """Gears and curves are both padded to this many."""
        return max(len(self.records.gears.names), len(self.records.gears.curves))

    @cached_property
    def anchor_length(self) -> float:
        """Recruits are dated by when they reach this length, which samples show whatever K is."""
        classes = self.records.classes
        return min(classes.quantile(classes.counts.sum(axis=0), 0.15), 0.6 * self.linf)

    @cached_property
    def anchor_age(self) -> int:
        """In steps. It leaves room for a K that proves lower."""
        years = -np.log(1 - self.anchor_length / self.linf) / self.k
        return min(int(np.ceil(1.1 * years / self.timeline.step)), AGES // 2)

    @cached_property
    def gear_records(self) -> list[GearRecord]:
        gears, months = self.records.gears, self.records.months
        return [
            gear_record(
                gears.landings[gears.landings["gear"] == name],
                self.timeline,
                set(months[gears.curve_of_sample == curve] % 12),
            )
            for name, curve in zip(gears.names, gears.curve_of_gear, strict=True)
        ]

    @cached_property
    def recruit_effects(self) -> Effects:
        timeline = self.timeline
        steps = np.arange(-AGES, timeline.padded_steps) + self.anchor_age + 0.5
        monthly = self.records.has_monthly_lengths or self.records.has_monthly_landings
        return recruit_effects(timeline, steps * timeline.step, self.k, monthly=monthly)

    @cached_property
    def fishing_effects(self) -> list[Effects]:
        monthly = self.records.has_monthly_landings
        return [
            fishing_effects(self.timeline, has_trips=record.has_trips, monthly=monthly)
            for record in self.gear_records
        ]

    @cached_property
    def in_timeline(self) -> NDArray[np.intp]:
        """The length samples that the model uses."""
        return np.flatnonzero(np.isin(self.records.months // 12, self.timeline.calendar))

    @cached_property
    def index(self) -> pd.DataFrame:
        """The values of the indices that fall in the timeline."""
        index = self.records.index
        return index[(index["start"] // 12).isin(self.timeline.calendar)]

    def frame(self, families: tuple[str, ...]) -> Frame:
        records = self.records
        timeline = self.timeline
        life = self.records.life
        lengths = records.classes.slice_lengths
        steps = timeline.padded_steps
        designs = [each.design for each in self.fishing_effects]
        effects = max(design.shape[1] for design in designs)
        designs = [_pad(design, steps, effects) for design in designs]
        from_middle = np.minimum(timeline.times, timeline.years) - timeline.years / 2
        creep_years = [from_middle * record.has_trips for record in self.gear_records]
        chosen = [*map(FAMILIES.index, families)] + [0] * (self.width - len(families))
        # The outermost slices take in every shorter and longer fish.
        slice_edges = records.classes.slice_edges.copy()
        slice_edges[[0, -1]] = -slice_edges[-1], 3 * slice_edges[-1]
        return Frame(
            step=np.float64(timeline.step),
            ages=(np.arange(AGES) - self.anchor_age) * timeline.step,
            anchor_length=np.float64(self.anchor_length),
            m_length=np.float64(life.maturity[0]),
            slice_edges=slice_edges,
            slice_lengths=lengths,
            weight=(life.weight_a or _NOMINAL_WEIGHT_A) * lengths**life.weight_b / 1000,
            mature=logistic(lengths, *life.maturity),
            recruit_design=self.recruit_effects.design,
            effort=_pad([each.effort for each in self.gear_records], self.width, steps),
            fishing_design=_pad(designs, self.width, steps, effects),
            creep_years=_pad(creep_years, self.width, steps),
            curve_of_gear=_pad(np.eye(self.width)[records.gears.curve_of_gear], self.width),
            family=np.eye(len(FAMILIES))[chosen],
            step_weights=_pad(np.full(timeline.steps, 1 / timeline.steps), steps),
            year_means=timeline.year_means(),
        )

    def observations(self, dispersion: Floats) -> Observations:
        """`dispersion` divides the number of fish in each curve's samples."""
        return Observations(**self._lengths(dispersion), **self._landings(), **self._index())

    @property
    def steps_in_a_sample(self) -> int:
        return self.timeline.steps_in(1 if self.records.has_monthly_lengths else 12)

    def _lengths(self, dispersion: Floats) -> dict[str, NDArray[np.generic]]:
        records = self.records
        classes = self.records.classes
        timeline = self.timeline
        curve = records.gears.curve_of_sample[self.in_timeline]
        counts = classes.counts[self.in_timeline]
        fish = counts.sum(axis=1)
        worth = np.minimum(fish / dispersion[curve], _MOST_FISH_IN_A_SAMPLE)
        months = records.months[self.in_timeline] - 12 * timeline.first_year
        period = months // (timeline.step_months * self.steps_in_a_sample)
        samples = padded(len(counts), 64 if len(counts) <= 64 else 320)

        shares = records.counts_by_curve / records.counts_by_curve.sum(axis=1, keepdims=True)
        apart = classes.midpoints - (shares @ classes.midpoints)[:, None]
        sd = np.sqrt((shares * apart**2).sum(axis=1, keepdims=True))
        scores = np.clip(apart / np.maximum(sd, np.diff(classes.edges).min()), -4, 4)
        spare = CLASSES - len(classes.midpoints)
        return {
            "length_steps": np.zeros(timeline.padded_steps).reshape(-1, self.steps_in_a_sample),
            "class_of_slice": classes.class_of_slice(),
            "class_lengths": np.pad(classes.midpoints, (0, spare), mode="edge"),
            "is_class": _pad(np.ones(len(classes.midpoints)), CLASSES),
            "length_scores": _pad(scores, self.width, CLASSES),
            "counts": _pad(counts * (worth / fish)[:, None], samples, CLASSES),
            "sample_curve": _pad(curve, samples),
            "sample_period": _pad(period, samples),
            "sample_weight": _pad(np.ones(len(counts)), samples),
        }

    def _landings(self) -> dict[str, NDArray[np.generic]]:
        kg = np.array([each.kg for each in self.gear_records])
        periods = kg.shape[1] * self.timeline.padded_steps // self.timeline.steps
        effort = np.array([each.effort for each in self.gear_records])
        fished = effort.reshape(*kg.shape, -1).any(axis=2)
        mean_kg = np.nansum(kg, axis=1) / np.maximum((kg > 0).sum(axis=1), 1)
        floor = _LANDINGS_FLOOR * mean_kg + 1e-9
        variance = np.array([each.variance for each in self.gear_records])
        return {
            "log_landings": _pad(np.log(np.nan_to_num(kg) + floor[:, None]), self.width, periods),
            "landings_floor": np.pad(floor, (0, self.width - len(floor)), constant_values=1),
            "landings_variance": _pad(variance, self.width, periods),
            "landings_weight": _pad(1.0 * (np.isfinite(kg) & fished), self.width, periods),
        }

    def _index(self) -> dict[str, NDArray[np.generic]]:
        index = self.index
        timeline = self.timeline
        gears = self.records.gears
        values = padded(len(index), 16 if len(index) <= 16 else 128)
        first = (index["start"].to_numpy(int) - 12 * timeline.first_year) // timeline.step_months
        spans = np.array([timeline.steps_in(months) for months in index["months"]], dtype=int)
        since = np.arange(timeline.padded_steps) - first[:, None]
        steps = ((since >= 0) & (since < spans[:, None])) / spans[:, None]
        # An index sees what the fleet does, unless it has the name of a gear with lengths.
        landed = np.array([np.nansum(each.kg) for each in self.gear_records])
        fleet = np.bincount(gears.curve_of_gear, landed, self.width) / landed.sum()
        own = {name_key(name): np.eye(self.width)[at] for at, name in enumerate(gears.curves)}
        curves = [own.get(name_key(name), fleet) for name in index["name"]]
        log_index = np.log(index["index"].astype(float))
        log_index -= log_index.groupby(index["name"]).transform("mean")
        variance = np.log1p(index["cv"].to_numpy(float) ** 2) + _INDEX_PROCESS_SD**2
        return {
            "log_index": _pad(log_index.to_numpy(), values),
            "index_variance": np.pad(variance, (0, values - len(index)), constant_values=1),
            "index_weight": _pad(np.ones(len(index)), values),
            "index_steps": _pad(steps, values),
            "index_curves": _pad(np.reshape(curves, (-1, self.width)), values),
            "index_series": _pad(pd.factorize(index["name"])[0], values),
        }


def _pad(values: object, *shape: int) -> NDArray[Any]:
    """Zeros added to the leading axes, up to `shape`."""
    array = np.asarray(values)
    sizes = (*shape, *array.shape[len(shape) :])
    return np.pad(array, [(0, size - own) for size, own in zip(sizes, array.shape, strict=True)])
