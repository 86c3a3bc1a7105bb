"""The unattended chain from length samples to a stock's status."""

from __future__ import annotations

from typing import TYPE_CHECKING

from assessment.growth import ElefanFit
from assessment.lengths import LengthFrequency
from assessment.status._case import Case, Progress
from assessment.status._checks.checklist import checklist
from assessment.status._checks.warnings import warnings
from assessment.status._life_history import given_maturity
from assessment.status._provenance import assumptions, inputs
from assessment.status._routes.chooser import choose
from assessment.status._routes.finding import Finding
from assessment.status._standard.analyses import add_standard_analyses
from assessment.status._years import trends
from assessment.status.outcome import (
    HEADLINES,
    NOT_ASSESSABLE,
    Estimate,
    StockAssessment,
    YearStatus,
)
from assessment.status.settings import Settings

if TYPE_CHECKING:
    import pandas as pd

    from assessment.status.advice import Price


def assess_stock(
    lengths: LengthFrequency,
    settings: Settings | None = None,
    progress: Progress | None = None,
    *,
    landings: pd.DataFrame | None = None,
    index: pd.DataFrame | None = None,
    price: Price | None = None,
) -> StockAssessment:
    """Assess a stock by the highest route that its data allows, with nobody there to judge.

    Data that can't support a status gives `not assessable`, never an error.

    Args:
        lengths: Samples in cm, raised or not, best with a column for each boat and date, and with
            their gears and sexes in `groups`.
        settings: What is known of the stock, and how to assess it.
        progress: Called with the name of the present step and the share of the work done.
        landings: `month` or `year`, and `landings_kg`; optionally `gear`, `se_kg` and `trips`.
        index: `month` or `year`, and `index`; optionally `cv` and `name`.
        price: The price of a kg, for Thompson and Bell's values: a number, or a function of an
            array of lengths in cm.
    """
    settings = settings or Settings()
    progress = _never_falling(progress)
    case = Case.of(lengths, settings, landings, index)
    finding, routes = choose(case, lambda step, share: progress(step, 0.95 * share))
    unrated = YearStatus(year=None, status=NOT_ASSESSABLE, estimates={})
    last = finding.years[-1] if finding.years else unrated
    estimates = dict.fromkeys(HEADLINES, Estimate()) | finding.estimates | dict(last.estimates)
    if maturity := given_maturity(settings):
        estimates["maturity_length"], estimates["maturity_length_95"] = map(Estimate, maturity)
    _explain_gaps(finding, estimates)
    progress("Running the standard analyses", 0.95)
    add_standard_analyses(finding, case, estimates, price)

    searched = finding.parts.get("elefan", ElefanFit)
    is_rated = last.status != NOT_ASSESSABLE
    outcome = StockAssessment(
        status=last.status,
        year=last.year,
        probabilities=last.probabilities,
        fishing=last.fishing,
        fishing_probabilities=last.fishing_probabilities,
        direction=finding.direction,
        estimates=estimates,
        by_year=tuple(year for year in finding.years if is_rated and year.year is not None),
        method=finding.method,
        routes=routes,
        warnings=warnings(case, finding, routes),
        elefan_score=searched.score if searched else None,
        checklist=checklist(finding.checks),
        inputs=inputs(settings, finding),
        assumptions=assumptions(settings, finding),
        settings=settings,
        lengths=lengths,
        growth=finding.growth,
        birth_times=finding.birth_times,
        parts=finding.parts.results,
        left_out=finding.parts.left_out,
        comparison=finding.comparison,
        agreement=finding.agreement,
        sensitivity=finding.sensitivity,
        linf_sensitivity=finding.linf_sensitivity,
        trends=trends(case.as_catch.years, settings.maturity_length),
        length_fits=finding.length_fits,
    )
    progress("Assessed", 1.0)
    return outcome


def _explain_gaps(finding: Finding, estimates: dict[str, Estimate]) -> None:
    failures = finding.vetoes or {name: x for name, x in finding.checks.items() if x.failed}
    if not failures:
        return
    missing = [name for name in HEADLINES if estimates[name].value is None]
    if "precise" in failures:
        finding.parts.leave_out(
            ("z", "f"), f"Too uncertain to state. {failures['precise'].finding}"
        )
    reason = f"The checklist failed. {next(iter(failures.values())).finding}"
    finding.parts.leave_out((*missing, "sensitivity"), reason)


def _never_falling(progress: Progress | None) -> Progress:
    """Each route counts its own work from zero."""
    done = 0.0

    def show(step: str, share: float) -> None:
        nonlocal done
        done = max(done, share)
        if progress:
            progress(step, done)

    return show
