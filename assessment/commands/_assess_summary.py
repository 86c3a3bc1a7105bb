"""What `catchbook assess` prints when it is done."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from assessment.report.words import FIGURES, chance, direction, doubt, number, span
from assessment.status import Advice, Estimate, StockAssessment
from assessment.status.outcome import HEADLINES

_FIGURES = (*HEADLINES, "depletion", "b_over_b0", "msy_t", "b_over_bmsy", "f_over_fmsy")


def summary(name: str, assessment: StockAssessment, advice: Advice | None) -> str:
    paragraphs = (
        _verdicts(name, assessment),
        _figures(assessment),
        [*(f"Next: {remedy}" for remedy in assessment.to_collect), *_advice(advice)],
    )
    texts = ("\n".join(filter(None, lines)) for lines in paragraphs)
    return "\n\n".join(filter(None, texts)).replace("\u00a0", " ")


def _verdicts(name: str, assessment: StockAssessment) -> Iterator[str | None]:
    year = f" in {assessment.year}" if assessment.by_year else ""
    status, fishing = assessment.status, assessment.fishing
    yield f"{name}: {status}{year}{_probability(status, assessment.probabilities)}"
    if fishing:
        yield f"Fishing: {fishing}{_probability(fishing, assessment.fishing_probabilities)}"
    yield from (doubt(assessment), direction(assessment), assessment.fallback)


def _probability(verdict: str, chances: Mapping[str, float]) -> str:
    return f" (probability {chance(chances[verdict])})" if chances else ""


def _figures(assessment: StockAssessment) -> Iterator[str]:
    if assessment.method != "none":
        yield f"  Route: {assessment.method}"
    known = [key for key in _FIGURES if assessment.value(key) is not None]
    width = max((len(FIGURES[key][0]) for key in known), default=0) + 1
    for key in known:
        each, (symbol, _, unit) = assessment.estimates[key], FIGURES[key]
        yield f"  {symbol:<{width}}{number(each.value):>7} {unit:<9} {_interval(each)}".rstrip()


def _advice(advice: Advice | None) -> Iterator[str]:
    if advice is None:
        return
    yield from advice.summary
    if target := advice.target:
        line = f"Target effort: {number(target.effort)} times the last year's"
        is_in_steps = target.step != target.effort
        yield f"{line}, but {number(target.step)} times for now" if is_in_steps else line
    if target and (catch := target.catch_t):
        line = f"Next year's catch at the target effort: {number(catch.value)} t"
        yield line if catch.low is None else f"{line} ({_interval(catch)})"


def _interval(estimate: Estimate) -> str:
    return "" if estimate.low is None else f"95 % interval {span(estimate.low, estimate.high)}"
