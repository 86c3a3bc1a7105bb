"""Runs the textbook methods that the routes lean on, each with the settings of the stock."""

from __future__ import annotations

from collections.abc import Callable

from assessment._core.lengths.ogive import Ogive
from assessment.growth import ElefanFit, GrowthCurve, elefan, suggested_moving_average
from assessment.indicators import lbspr
from assessment.lengths import LengthFrequency
from assessment.likelihood import LikelihoodFit, likelihood_fit
from assessment.mortality import CatchCurve, catch_curve
from assessment.selectivity import catch_curve_ogive
from assessment.status._equilibrium.yearly_rates import YearlyRates
from assessment.status._life_history import given_k, natural_mortality, reachable_maturity
from assessment.status._method_results import MethodResults
from assessment.status.settings import Settings

# More dates than this are pooled by month for ELEFAN, whose peaks need well-filled samples.
_MOST_ELEFAN_DATES = 26


def fit_by_likelihood(
    parts: MethodResults,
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


def fit_by_elefan(
    parts: MethodResults, lengths: LengthFrequency, settings: Settings
) -> ElefanFit | None:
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
    parts: MethodResults, catch: LengthFrequency, growth: GrowthCurve, m: float
) -> tuple[CatchCurve | None, Ogive | None]:
    line = parts.attempt("catch_curve", lambda: catch_curve(catch, growth, m=m))
    if line is None:
        parts.leave_out(("ogive",), "It is drawn from the catch curve, which is missing.")
        return None, None
    return line, parts.attempt("ogive", lambda: catch_curve_ogive(line))


def fit_lbspr(
    parts: MethodResults, catch: LengthFrequency, rates: YearlyRates, settings: Settings
) -> None:
    maturity = reachable_maturity(settings, rates.growth.linf)
    if maturity is None:
        parts.leave_out(("lbspr",), "It needs a length at maturity below L∞.")
        return
    parts.attempt(
        "lbspr",
        lambda: lbspr(
            catch,
            linf=rates.growth.linf,
            m_over_k=natural_mortality(rates.growth, settings) / rates.growth.k,
            maturity_length=maturity[0],
            maturity_length_95=maturity[1],
            cv_linf=rates.individual_linf_cv,
        ),
    )
