"""Landings, effort and catch per effort, with their sampling errors, by any grouping."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from assessment._core.arrays import Floats
from assessment._core.stats.intervals import degrees_of_freedom, log_interval
from assessment.errors import InputError
from assessment.survey._expansion import Expansion, Raised
from assessment.survey._line_prices import ZONE_MONTH
from assessment.survey._remarks import sentences
from assessment.survey._tables import distinct, divide, joined, sum_by
from assessment.survey._variance import OF_CATCH, OF_TALLY, cells
from assessment.survey.components import GROUPINGS, Components
from assessment.survey.records import Survey

EFFORTS = ("trips", "hours", "man_hours")
_OF_CATCHES = ("landings", "value", "unpriced")
_REMARKS = ["missing_share", "missing", "notes"]


def check_grouping(by: Sequence[str], *, effort: bool = False) -> list[str]:
    """`by` as a list, once it is known to be a grouping that can be estimated."""
    names = [by] if isinstance(by, str) else list(by)
    for name in names:
        if name not in GROUPINGS:
            raise InputError(f"Can't group by {name!r}. Use any of {', '.join(GROUPINGS)}.")
        if names.count(name) > 1:
            raise InputError(f"The grouping names {name} twice.")
        if effort and name in OF_CATCH:
            raise InputError(
                f"Effort can't be grouped by {name}: one trip lands many species. "
                "Group it by gear or sector."
            )
    return names


class Estimator:
    """Raises a survey once, then gives its components by any labels of gear and species."""

    def __init__(self, survey: Survey) -> None:
        self._expansion = Expansion(survey)

    def totals(self, measure: str, by: Sequence[str] = ()) -> Components:
        """Components of `landings`, `value`, the `unpriced` kg that it omits, or an effort."""
        by = check_grouping(by, effort=measure not in _OF_CATCHES)
        return self._components(measure, self._raised(measure, (*_OF_CATCHES, *EFFORTS)), by)

    def borrows_prices(self) -> np.ndarray:
        """For each zone-month, whether it has catches for which it has no price of its own."""
        expansion = self._expansion
        tally = expansion.tally_of_catch[expansion.prices[1] > ZONE_MONTH]
        places = expansion.of_day("zone_month")[tally[tally >= 0]]
        return np.isin(np.arange(len(expansion.design.zone_months)), places)

    def rate(self, per: str, by: Sequence[str] = ()) -> tuple[Components, Components]:
        """Components of catch and of effort, over the boats for which both are known."""
        by = check_grouping(by)
        catch = self._expansion.landings
        effort = self._raised(per, EFFORTS)
        gap = per if effort.unknown.any() else "landings"
        catch, effort = catch.without(effort.unknown), effort.without(catch.unknown)
        gears = [name for name in by if name in OF_TALLY]
        return self._components(gap, catch, by, effort), self._components(gap, effort, gears)

    def _raised(self, measure: str, allowed: Sequence[str]) -> Raised:
        if measure not in allowed:
            raise InputError(f"Unknown measure {measure!r}. Use {', '.join(allowed)}.")
        return getattr(self._expansion, measure)

    def _components(
        self, measure: str, raised: Raised, by: Sequence[str], effort: Raised | None = None
    ) -> Components:
        expansion = self._expansion
        items = [name for name in by if name in OF_TALLY + OF_CATCH]
        for name in items:
            if name not in expansion.tallies and name not in expansion.survey.catches:
                raise InputError(f"To group by {name}, the survey needs each code's {name}.")
        unknown = np.flatnonzero(raised.unknown)
        zone_month = expansion.of_day("zone_month")[unknown]
        key = joined([zone_month, expansion.labels("gear")[0][unknown]], len(unknown))
        rows, group = distinct(key)
        gaps = {"zone_month": zone_month[rows]}
        for name in OF_TALLY:
            if name in expansion.tallies:
                codes, labels = expansion.labels(name)
                gaps[name] = labels[codes[unknown[rows]]]
        gaps["boats"] = sum_by(group, expansion.landed[unknown], len(rows))
        return Components(
            measure=measure,
            zone_months=expansion.design.zone_months,
            cells=cells(expansion, raised, items, effort),
            gaps=pd.DataFrame(gaps),
        )


def estimate_landings(
    survey: Survey, by: Sequence[str] = (), *, period: tuple[str, str] | None = None
) -> pd.DataFrame:
    """Landings for each row of the grouping `by`, which is any of `GROUPINGS`.

    After those columns come `landings_kg`, `se_kg`, the 95 % limits `low_kg` and `high_kg`,
    `centre_days`, `cv`, `imputed_share`, `missing_share` (of the frame's centre-days), `missing`
    and `notes`. A figure that the data can't support is NaN. A gear or species has a row only where
    it was seen. `period` is the first and last month wanted: a row that covers fewer says so.
    """
    by = check_grouping(by)
    return landings_table(Estimator(survey).totals("landings", by).add_up(by, period=period))


def estimate_value(
    survey: Survey, by: Sequence[str] = (), *, period: tuple[str, str] | None = None
) -> pd.DataFrame:
    """The first-sale value, as `estimate_landings` gives landings: `value`, `se_value` and so on.

    A line without a price takes its species' mean on that centre-day, else in that zone-month, else
    in that state-month, and counts in `imputed_share`. What still has none is left out, and given
    as `unpriced_kg`.
    """
    by = check_grouping(by)
    estimator = Estimator(survey)
    value, unpriced = (estimator.totals(measure, by) for measure in ("value", "unpriced"))
    return value_table(value.add_up(by, period=period), unpriced.add_up(by))


def estimate_effort(
    survey: Survey, by: Sequence[str] = (), *, period: tuple[str, str] | None = None
) -> pd.DataFrame:
    """Effort, as `estimate_landings` gives landings, but never by species or group.

    The columns are `trips`, `hours`, `man_hours`, then `se_` of each, `centre_days`, then `low_`,
    `high_`, `cv_` and `imputed_share_` of each, `missing_share`, `missing` and `notes`.
    """
    by = check_grouping(by, effort=True)
    estimator = Estimator(survey)
    return effort_table(*(estimator.totals(m, by).add_up(by, period=period) for m in EFFORTS))


def estimate_catch_rate(
    survey: Survey,
    by: Sequence[str] = (),
    *,
    per: str = "trips",
    period: tuple[str, str] | None = None,
) -> pd.DataFrame:
    """Kilograms for each unit of effort (`per`), as `estimate_landings` gives landings.

    The first column after the grouping is `catch_rate_kg`. A species' catch is divided by all the
    effort of its row, whether or not those trips caught it.
    """
    by = check_grouping(by)
    catch, effort = Estimator(survey).rate(per, by)
    places = [name for name in by if name not in OF_CATCH]
    return catch_rate_table(catch.add_up(by, period=period), effort.add_up(places))


def _labels(sums: pd.DataFrame) -> list[str]:
    return [name for name in sums if name in GROUPINGS]


def _freedom(sums: pd.DataFrame) -> Floats:
    return degrees_of_freedom(sums["variance"].to_numpy(), sums["spread"].to_numpy())


def _table(
    sums: pd.DataFrame, name: str, value: Floats, variance: Floats, freedom: Floats
) -> pd.DataFrame:
    se = np.sqrt(variance)
    low, high = log_interval(value, se, freedom)
    figures = {name: value, "se_kg": se, "low_kg": low, "high_kg": high}
    total = sums["total"].to_numpy()
    imputed = divide(sums["imputed"].to_numpy(), total, otherwise=0)
    return sums[_labels(sums)].assign(
        **figures,
        centre_days=sums["centre_days"],
        cv=divide(se, value),
        imputed_share=np.where(np.isnan(total), np.nan, np.minimum(imputed, 1)),
        **sums[_REMARKS],
    )


def landings_table(sums: pd.DataFrame) -> pd.DataFrame:
    """The table of `estimate_landings`, for any rows of `Components.add_up`."""
    total = sums["total"].to_numpy()
    variance = sums["variance"].to_numpy()
    return _table(sums, "landings_kg", total, variance, _freedom(sums))


def value_table(value: pd.DataFrame, unpriced: pd.DataFrame) -> pd.DataFrame:
    """The table of `estimate_value`, for any rows of the first `Components.add_up`."""
    kg = np.nan_to_num(_beside(value, unpriced)["total"].to_numpy(float))
    is_unknown = (kg > 0) & (value["total"].to_numpy() == 0)
    known = {name: value[name].mask(is_unknown) for name in ("total", "variance")}
    table = landings_table(value.assign(**known))
    missing = [
        sentences([text, f"leaves out {max(weight, 1):,.0f} kg that have no price" * (weight > 0)])
        for text, weight in zip(table["missing"].tolist(), kg.tolist(), strict=True)
    ]
    table.insert(table.columns.get_loc("missing_share"), "unpriced_kg", kg)
    names = {"landings_kg": "value"} | {f"{n}_kg": f"{n}_value" for n in ("se", "low", "high")}
    return table.assign(missing=missing).rename(columns=names)


def _beside(sums: pd.DataFrame, other: pd.DataFrame) -> pd.DataFrame:
    """The row of `other` that each row of `sums` falls under."""
    shared = _labels(other)
    return sums[shared].merge(other, how="left") if shared else other.loc[[0] * len(sums)]


def effort_table(trips: pd.DataFrame, hours: pd.DataFrame, man_hours: pd.DataFrame) -> pd.DataFrame:
    """The table of `estimate_effort`, for the same rows of three `Components.add_up`."""
    tables = dict(zip(EFFORTS, map(landings_table, (trips, hours, man_hours)), strict=True))

    def of_each(column: str, prefix: str) -> dict[str, pd.Series]:
        return {prefix + measure: table[column] for measure, table in tables.items()}

    # Each text begins with the strata lacking, which are the same for the three measures.
    missing = [
        sentences([first, second.removeprefix(common).removeprefix("; ")])
        for common, first, second in zip(*(t["missing"] for t in tables.values()), strict=True)
    ]
    return trips[_labels(trips)].assign(
        **of_each("landings_kg", ""),
        **of_each("se_kg", "se_"),
        centre_days=trips["centre_days"],
        **of_each("low_kg", "low_"),
        **of_each("high_kg", "high_"),
        **of_each("cv", "cv_"),
        **of_each("imputed_share", "imputed_share_"),
        **trips[_REMARKS].assign(missing=missing),
    )


def catch_rate_table(catch: pd.DataFrame, effort: pd.DataFrame) -> pd.DataFrame:
    """The table of `estimate_catch_rate`, from `Components.add_up` of `Estimator.rate`."""
    effort = _beside(catch, effort)
    total = effort["total"].to_numpy()
    rate = divide(catch["total"].to_numpy(), total)
    linearised = (
        catch["variance"].to_numpy()
        - 2 * rate * catch["covariance"].to_numpy()
        + rate**2 * effort["variance"].to_numpy()
    )
    # A rate that never varies is one that a single centre-day gave: its error is unknown.
    varies = (linearised > 1e-12 * catch["variance"].to_numpy()) | (catch["variance"] == 0)
    variance = divide(np.where(varies, linearised, np.nan), total**2)
    freedom = np.minimum(_freedom(catch), _freedom(effort))
    return _table(catch, "catch_rate_kg", rate, variance, freedom)
