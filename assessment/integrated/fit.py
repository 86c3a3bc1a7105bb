"""One model of a stock through time, fitted at once to all that a landings survey knows."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd

from assessment._core.arguments import checks as check
from assessment._core.life_history import (
    BORROWED_LINF_CV,
    BORROWED_M_LOG_SD,
    MATURITY_95_OVER_50,
    LifeHistory,
)
from assessment.errors import ConvergenceError, InputError
from assessment.fitting.availability import require_jax
from assessment.integrated.data.records import Records
from assessment.integrated.result import IntegratedFit
from assessment.lengths import LengthFrequency

_SEARCH_SHARE = 0.65


def integrated_fit(
    lengths: LengthFrequency,
    landings: pd.DataFrame,
    *,
    maturity_length: float,
    maturity_length_95: float | None = None,
    index: pd.DataFrame | None = None,
    m: float | None = None,
    m_over_k: float | None = None,
    m_cv: float = BORROWED_M_LOG_SD,
    linf: float | None = None,
    k: float | None = None,
    linf_cv: float = BORROWED_LINF_CV,
    temperature: float | None = None,
    weight_a: float | None = None,
    weight_b: float = 3.0,
    selection: Mapping[str, str] | None = None,
    selection_change: Mapping[str, Sequence[int]] | None = None,
    steepness: float | None = None,
    start_depletion: float | None = None,
    other_data: Mapping[str, pd.DataFrame] | None = None,
    progress: Callable[[float], None] | None = None,
) -> IntegratedFit:
    """Estimate biomass, recruits, F by gear, SPR, depletion and B/B0 for every year, and MSY.

    The model has ages and lengths, and is fitted to lengths by gear and boat, landings, trips and
    any index. Given values of growth and M are priors, which the data may move. Nothing in it is
    random. A fit that doesn't converge, or misses the data grossly, is an `UnsuitableDataError`.

    Args:
        lengths: Samples in cm from three years or more, best with a column for each boat and with
            each column's gear in `groups`, as `read_lengths(file, by_group=True)` gives.
        landings: `month` or `year`, and `landings_kg` or `landings_number`; optionally `gear`,
            `se_kg` or `se_number`, `trips` and `equilibrium_catch`.
        maturity_length: The length in cm at which half the fish are mature.
        maturity_length_95: The length at which 95 % are; by default 1.15 times the former.
        index: `month` or `year`, and `index`; optionally `cv`, `name` and `unit`.
        m: Natural mortality per year. Without it or `m_over_k`, a formula from growth.
        m_over_k: Natural mortality over K.
        m_cv: The SD of the log of a given M or M/K; 0 takes it as exact.
        linf: A known L∞ in cm.
        k: A known K per year.
        linf_cv: The CV of a given L∞, and a third of that of a given K; 0 takes them as exact.
        temperature: The water's mean in °C, for Pauly's formula instead of Then's.
        weight_a: The a of weight in g = a × (length in cm)^b. Only counted fish need it.
        weight_b: The b of that relation.
        selection: "logistic", "bell" or "dome", by gear. By default the data decides.
        selection_change: By gear, the first year of each new selectivity, as after a mesh rule.
        steepness: That of the Beverton-Holt curve, taken as known. By default it is about 0.75.
        start_depletion: B/B0 when the landings begin. By default it follows from the data.
        other_data: A table for each further kind of data that was added to the model, by its name.
        progress: Called with the share of the work that is done.
    """
    mature = check.positive("maturity_length", maturity_length)
    nearly_all_mature = maturity_length_95 or MATURITY_95_OVER_50 * mature
    if not nearly_all_mature > mature:
        raise InputError("`maturity_length_95` must be above `maturity_length`.")
    optional = {"linf": linf, "k": k, "m": m, "m_over_k": m_over_k, "weight_a": weight_a}
    life = LifeHistory(
        **{name: x if x is None else check.positive(name, x) for name, x in optional.items()},
        temperature=temperature,
        linf_cv=check.between("linf_cv", linf_cv, 0, 1),
        m_cv=check.between("m_cv", m_cv, 0, 2),
        maturity=(mature, nearly_all_mature),
        weight_b=check.between("weight_b", weight_b, 1, 5),
        steepness=_share("steepness", steepness, 0.2),
        start_depletion=_share("start_depletion", start_depletion, 0),
    )
    records = Records.of(
        lengths,
        landings,
        life,
        selection=selection or {},
        selection_change=selection_change or {},
        tables={"index": index, **(other_data or {})},
    )
    show = progress or (lambda share: None)

    # JAX takes a second to import, so bad input is refused first.
    require_jax()
    from assessment.integrated.inference.search import search
    from assessment.integrated.observations import require_known
    from assessment.integrated.summary import summarise

    require_known(other_data or {})
    try:
        with np.errstate(all="ignore"):
            point = search(records, lambda share: show(_SEARCH_SHARE * share))
            return summarise(point, lambda share: show(_SEARCH_SHARE + (1 - _SEARCH_SHARE) * share))
    except np.linalg.LinAlgError as error:
        raise ConvergenceError("The integrated fit broke down on these data.") from error


def _share(name: str, value: float | None, least: float) -> float | None:
    if value is not None and not least < value <= 1:
        raise InputError(f"`{name}` must be above {least} and at most 1, not {value}.")
    return value
