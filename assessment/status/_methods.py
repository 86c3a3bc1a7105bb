"""Runs the single methods that the routes lean on, and sets their answers side by side."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from assessment._core.ogive import Ogive
from assessment.cohort import LengthVpa, length_vpa
from assessment.growth import ElefanFit, GrowthCurve, elefan, suggested_moving_average
from assessment.indicators import Lbspr, lbspr
from assessment.lengths import LengthFrequency
from assessment.likelihood import LikelihoodFit, likelihood_fit
from assessment.mortality import CatchCurve, catch_curve
from assessment.prediction import relative_yield, thompson_bell
from assessment.selectivity import catch_curve_ogive
from assessment.status._basis import Basis
from assessment.status._life import given_k, natural_mortality, reachable_maturity
from assessment.status._parts import Parts
from assessment.status.outcome import Estimate
from assessment.status.settings import Settings

# More dates than this are pooled by month for ELEFAN, whose peaks need well-filled samples.
_MOST_ELEFAN_DATES = 26


def fit_by_likelihood(
    parts: Parts,
    lengths: LengthFrequency,
    settings: Settings,
    bootstrap: int,
    progress: Callable[[float], None] | None = None,
) -> LikelihoodFit | None:
    return parts.attempt(
        "likelihood",
        lambda: likelihood_fit(
            lengths,
            m=settings.natural_mortality,
            m_over_k=settings.m_over_k,
            temperature=settings.temperature,
            linf=settings.linf,
            k=given_k(settings),
            seasonal=settings.seasonal,
            bootstrap=bootstrap,
            seed=settings.seed,
            progress=progress,
        ),
    )


def fit_by_elefan(parts: Parts, lengths: LengthFrequency, settings: Settings) -> ElefanFit | None:
    def search() -> ElefanFit:
        samples = lengths.by_date()
        if len(samples.times) > _MOST_ELEFAN_DATES:
            samples = lengths.by_month()
        return elefan(
            samples,
            seasonal=bool(settings.seasonal),
            moving_average=settings.moving_average or suggested_moving_average(samples),
            seed=settings.seed,
        )

    return parts.attempt("elefan", search)


def fit_catch_curve(
    parts: Parts, catch: LengthFrequency, growth: GrowthCurve, settings: Settings
) -> tuple[CatchCurve | None, Ogive | None]:
    m = natural_mortality(growth, settings)
    line = parts.attempt("catch_curve", lambda: catch_curve(catch, growth, m=m))
    if line is None:
        parts.leave_out(("ogive",), "It is drawn from the catch curve, which is missing.")
        return None, None
    return line, parts.attempt("ogive", lambda: catch_curve_ogive(line))


def fit_lbspr(parts: Parts, catch: LengthFrequency, basis: Basis, settings: Settings) -> None:
    maturity = reachable_maturity(settings, basis.growth.linf)
    if maturity is None:
        parts.leave_out(("lbspr",), "It needs a length at maturity below L∞.")
        return
    parts.attempt(
        "lbspr",
        lambda: lbspr(
            catch,
            linf=basis.growth.linf,
            m_over_k=natural_mortality(basis.growth, settings) / basis.growth.k,
            maturity_length=maturity[0],
            maturity_length_95=maturity[1],
            cv_linf=basis.spread,
        ),
    )


def fit_vpa(parts: Parts, catch: LengthFrequency, basis: Basis, settings: Settings) -> None:
    fishery = basis.latest(settings)
    if not fishery.f[0] > 0:
        parts.leave_out(("vpa",), "It needs a Z above M.")
        return
    parts.attempt(
        "vpa",
        lambda: length_vpa(
            catch,
            basis.growth.annual,
            m=fishery.m[0],
            terminal_exploitation=fishery.f[0] / fishery.z[0],
            method="exact",
            a=settings.weight_a,
            b=settings.weight_b or 3.0,
        ),
    )


def predict_yields(parts: Parts, basis: Basis, settings: Settings) -> None:
    fishery = basis.latest(settings)
    found = {name: float(values[0]) for name, values in fishery.figures().items()}
    parts.attempt(
        "yield_per_recruit",
        lambda: relative_yield(
            basis.growth.annual,
            m=found["m"],
            selection=(found["l50"], found["l95"]),
            f=found["f"],
            maturity=reachable_maturity(settings, found["linf"]),
            b=settings.weight_b or 3.0,
        ),
    )
    parts.attempt("thompson_bell", lambda: thompson_bell(fishery.stock(settings)))


def other_z(parts: Parts, m: float) -> dict[str, float]:
    """Z by each steady-state method that ran."""
    line, steady = parts.get("catch_curve", CatchCurve), parts.get("lbspr", Lbspr)
    found = {"the catch curve": line and line.z, "LBSPR": steady and m * (1 + steady.f_over_m)}
    return {name: z for name, z in found.items() if z}


def comparison(parts: Parts, leader: str, found: Mapping[str, Estimate]) -> pd.DataFrame:
    """What each method found. The steady-state ones use the headline growth and M."""
    numbers = ["linf", "k", "z", "f", "spr"]
    headline = {name: found.get(name, Estimate()).value for name in numbers}
    m = found["m"].value or np.nan
    rows: dict[str, Mapping[str, float | None]] = {leader: headline}
    for result in parts.results.values():
        if isinstance(result, LikelihoodFit):
            row = {"linf": result.linf, "k": result.k, "z": result.z, "f": result.f}
            rows.setdefault("Likelihood fit", row)
        elif isinstance(result, ElefanFit):
            rows.setdefault("ELEFAN", {"linf": result.linf, "k": result.k})
        elif isinstance(result, CatchCurve):
            rows.setdefault("Catch curve", {"z": result.z, "f": result.f})
        elif isinstance(result, Lbspr):
            f = m * result.f_over_m
            rows.setdefault("LBSPR", {"z": m + f, "f": f, "spr": result.spr})
        elif isinstance(result, LengthVpa) and (mean_f := _fully_selected_f(result, found["l95"])):
            rows.setdefault("Length VPA", {"z": m + mean_f, "f": mean_f})
    table = pd.DataFrame([{"method": name, **row} for name, row in rows.items()])
    return table.reindex(columns=["method", *numbers]).astype(dict.fromkeys(numbers, float))


def _fully_selected_f(vpa: LengthVpa, l95: Estimate) -> float | None:
    """The catch-weighted F of the classes above L95, but for the last, whose F was assumed."""
    classes = vpa.table.iloc[:-1]
    classes = classes[classes["length"] >= l95.value]
    return (
        float(np.average(classes["f"], weights=classes["catch"]))
        if classes["catch"].any()
        else None
    )
