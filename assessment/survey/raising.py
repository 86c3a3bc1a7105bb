"""Length samples raised to their boat's catch, then by gear to the month's landings."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment.errors import InputError, UnsuitableDataError
from assessment.lengths import LengthFrequency
from assessment.survey._months import as_days
from assessment.survey._tables import Codes, distinct, divide, require_columns, sum_by
from assessment.survey.estimators import Estimator
from assessment.survey.records import Survey
from assessment.wording import plain_percent

_MOST_CLASSES = 5000
_BY = ["month", "gear"]


@dataclass(frozen=True, kw_only=True, eq=False)
class RaisedLengths:
    """The numbers landed at length.

    Attributes:
        frequency: One column for each boat sampled. `measured` is set if it is `raised`.
        samples: A row for each column: `date`, `month`, `gear`, `label`, `measured`, `sample_kg`,
            `catch_kg` (the boat's, or NaN), `factor` and `raised`.
        raised: Whether the counts stand for landings. If most fish can't be raised then none are,
            because a few raised samples would drown the rest.
        covered_share: The share of the sampled months' landings that the counts stand for. The rest
            came from gears that had no length sample in that month.
        notes: What the reader should know, in sentences.
    """

    frequency: LengthFrequency
    samples: pd.DataFrame
    raised: bool
    covered_share: float
    notes: tuple[str, ...]


def raise_lengths(
    survey: Survey,
    samples: pd.DataFrame,
    classes: pd.DataFrame,
    *,
    weight_a: float | None = None,
    weight_b: float | None = None,
) -> RaisedLengths:
    """Raise one species' length samples to its landings in all the zones of `survey`.

    Args:
        survey: With the catches of that species alone: see `Survey.of_species`.
        samples: Indexed by sample: `date`, and optionally `gear`, `boat` (an index value of the
            survey's boats), `sample_kg` and `label`. Samples of one boat are put together.
        classes: `sample`, `lower_cm`, `width_cm`, `count`. Narrower classes are merged into the
            widest.
        weight_a: With `weight_b`, grams = a × cm^b, for samples that weren't weighed. Without
            them, weight goes with length cubed, at the scale of the samples that were.
    """
    landings = Estimator(survey).totals("landings", _BY).add_up(_BY)
    catch_kg = survey.catches.groupby("boat")["weight_kg"].sum()
    return raise_to_landings(landings, catch_kg, samples, classes, weight_a, weight_b)


def raise_to_landings(
    landings: pd.DataFrame,
    catch_kg: pd.Series,
    samples: pd.DataFrame,
    classes: pd.DataFrame,
    weight_a: float | None,
    weight_b: float | None,
) -> RaisedLengths:
    """As `raise_lengths`, given the `total` of each `month` and `gear`, and each boat's catch."""
    require_columns(samples, "length samples", ["date"])
    require_columns(classes, "length classes", ["sample", "lower_cm", "width_cm", "count"])
    classes = classes[(classes["count"] > 0) & classes["sample"].isin(samples.index)]
    if classes.empty:
        raise UnsuitableDataError("No fish were measured.")
    samples = samples[samples.index.isin(classes["sample"])]
    samples = samples.reindex(columns=["date", "gear", "boat", "sample_kg", "label"])
    samples = samples.assign(date=as_days(samples["date"])).sort_values("date", kind="stable")
    sample = samples.index.get_indexer(classes["sample"])
    lower, width, count = classes[["lower_cm", "width_cm", "count"]].to_numpy(dtype=float).T
    weighed = samples["sample_kg"].to_numpy(dtype=float)
    sample_kg = _weights(weighed, sample, lower + width / 2, count, weight_a, weight_b)

    # A sample without a boat is a column of its own.
    boat = pd.factorize(samples["boat"])[0]
    unit = pd.factorize(np.where(boat >= 0, boat, -1 - np.arange(len(boat))))[0]
    rows = distinct(unit)[0]
    edges, counts = _in_common_classes(unit[sample], lower, width, count)
    table = samples.iloc[rows].reset_index(drop=True)
    table = table.assign(
        month=as_days(table["date"]).astype("datetime64[M]").astype(str),
        gear=table["gear"].astype(object).fillna("").astype(str),
        label=table["label"].astype(object).fillna("").astype(str),
        measured=sum_by(unit[sample], count, len(table)),
        sample_kg=sum_by(unit, sample_kg, len(table)),
        catch_kg=table.pop("boat").map(catch_kg).astype(float),
    )
    factor, covered_share = _factors(table, landings)
    left = table.loc[np.isnan(factor), "measured"].sum() / table["measured"].sum()
    raised = bool(left <= 0.5)
    table["raised"] = ~np.isnan(factor) & raised
    table["factor"] = np.where(table["raised"], factor, 1)
    frequency = LengthFrequency(
        edges,
        counts * table["factor"].to_numpy(),
        dates=as_days(table["date"]),
        labels=tuple(table["label"]),
        measured=table["measured"].to_numpy() if raised else None,
    )
    covered_share = covered_share if raised else 0.0
    return RaisedLengths(
        frequency=frequency,
        samples=table,
        raised=raised,
        covered_share=covered_share,
        notes=_notes(table, raised, covered_share),
    )


def _weights(
    weighed: Floats, sample: Codes, cm: Floats, count: Floats, a: float | None, b: float | None
) -> Floats:
    known = weighed > 0
    if a is not None and b is not None:
        from_lengths = sum_by(sample, count * a * cm**b / 1000, len(weighed))
    else:
        cubes = sum_by(sample, count * cm**3, len(weighed))
        from_lengths = cubes * (np.median(weighed[known] / cubes[known]) if known.any() else np.nan)
    return np.where(known, weighed, from_lengths)


def _in_common_classes(
    column: Codes, lower: Floats, width: Floats, count: Floats
) -> tuple[Floats, Floats]:
    """A class that straddles an edge of the widest classes is shared in proportion."""
    if not (np.isfinite(lower + width).all() and (width > 0).all()):
        raise InputError("Every length class needs a lower limit and a width above zero.")
    step = width.max()
    origin = np.round(pd.Series(np.round(lower[width == step] / step, 6) % 1).mode()[0], 6) * step
    start = np.round((lower - origin) / step, 6)
    first = np.floor(start).astype(int)
    inside = np.minimum(np.round((first + 1 - start) * step / width, 4), 1)
    lowest = first.min()
    highest = (first + (inside < 1)).max()
    if highest - lowest >= _MOST_CLASSES:
        raise InputError(f"The lengths span more than {_MOST_CLASSES} classes. Check their units.")
    counts = np.zeros((highest - lowest + 2, column.max() + 1))
    np.add.at(counts, (first - lowest, column), count * inside)
    np.add.at(counts, (first - lowest + 1, column), count * (1 - inside))
    return np.round(origin + step * np.arange(lowest, highest + 2), 9), counts[:-1]


def _factors(table: pd.DataFrame, landings: pd.DataFrame) -> tuple[Floats, float]:
    """Each column's raising factor (NaN if it has none), and the share of landings covered."""
    landings = landings.astype(dict.fromkeys(_BY, str))
    landings = landings[(landings["total"] > 0) & landings["month"].isin(table["month"])]
    usable = table[table["sample_kg"] > 0]
    # Samples that name no gear stand for the gears that have no sample of their own.
    own = pd.MultiIndex.from_frame(landings[_BY]).isin(pd.MultiIndex.from_frame(usable[_BY]))
    target = landings.assign(gear=landings["gear"].where(own, "")).groupby(_BY)["total"].sum()

    groups = [usable["month"], usable["gear"]]
    boat_kg = np.maximum(usable["catch_kg"], usable["sample_kg"])
    boat_kg = boat_kg.fillna(boat_kg.groupby(groups).transform("mean")).fillna(usable["sample_kg"])
    share = (boat_kg / boat_kg.groupby(groups).transform("sum")).reindex(table.index)
    kg = target.reindex(pd.MultiIndex.from_frame(table[_BY])).to_numpy(float) * share.to_numpy(
        float
    )
    covered = min(np.nansum(kg) / target.sum(), 1.0) if len(target) else 0.0
    return divide(kg, table["sample_kg"].to_numpy()), float(covered)


def _notes(table: pd.DataFrame, raised: bool, covered_share: float) -> tuple[str, ...]:
    cause = "their weight, or the landings of their gear in that month, is unknown"
    if not raised:
        return (f"Lengths are as measured, not raised to the landings: for most samples {cause}.",)
    notes = []
    if left := int((~table["raised"]).sum()):
        notes.append(f"{left} of {len(table)} length samples are not raised: {cause}.")
    if covered_share < 0.995:
        notes.append(
            f"The raised lengths stand for {plain_percent(covered_share)} of the sampled months' "
            "landings. The rest came from gears without a length sample in that month."
        )
    return tuple(notes)
