"""The two banners of the manager's page: the stock's size, and the fishing."""

from __future__ import annotations

from collections.abc import Mapping

from assessment._core.status_classes import FISHING_CLASSES, Limits
from assessment.integrated import IntegratedFit
from assessment.report.blocks import Block
from assessment.report.words import STATUS_TONES, chance, doubt
from assessment.status import NOT_ASSESSABLE, Estimate, Settings, StockAssessment
from assessment.status.advice import FAIRLY_SURE
from assessment.status.outcome import IN_DOUBT, MEDIAN_DEPLETION
from assessment.wording import percent

_VERY_SURE = 0.95
_FISHING_NAMES = dict(
    zip(FISHING_CLASSES, ("Light fishing", "Full fishing", "Overfishing"), strict=True)
)
_SIZE_QUESTION = "How many fish are left?"
_NO_STATUS = (
    "The data can't show whether enough of these fish are left. So this report gives no status, "
    "and no advice on fishing. That does not mean that the fish are safe."
)


def size(assessment: StockAssessment) -> Block:
    status = assessment.status
    if status == NOT_ASSESSABLE:
        return _banner(_SIZE_QUESTION, status.capitalize(), status, _NO_STATUS, "", {})
    share = assessment.probabilities.get(status)
    hinges_on_m = bool(trials_that_differ(assessment))
    certainty = doubt(assessment) or _certainty(assessment, share, hinges_on_m)
    title = status.capitalize() + _in_year(assessment)
    chances = assessment.probabilities
    return _banner(_SIZE_QUESTION, title, status, _size(assessment), certainty, chances)


def fishing(assessment: StockAssessment) -> Block | None:
    verdict, shares = assessment.fishing, assessment.fishing_probabilities
    if verdict is None or assessment.status == NOT_ASSESSABLE:
        return None
    settings = assessment.settings
    spr = assessment.estimates["spr"]
    meaning = (
        "A fish that is caught lays no more eggs. If fishing stays like this, an average fish "
        f"lays about {_share(spr, settings)} of the eggs that it would lay with no "
        f"fishing{likely(spr)}. Fishing is light at {percent(settings.healthy_spr)} or more. "
        f"Below {percent(settings.overfished_spr)} it is too heavy, which is called overfishing. "
        "In between it is called full."
    )
    title = _FISHING_NAMES[verdict] + _in_year(assessment)
    classify = Limits(settings.healthy_spr, settings.overfished_spr).classify_fishing
    hinges_on_m = any(classify(trial["spr"]) != verdict for trial in _modest_trials(assessment))
    certainty = _certainty(assessment, shares.get(verdict), hinges_on_m)
    return _banner("How heavy is the fishing?", title, verdict, meaning, certainty, shares)


def likely(share: Estimate) -> str:
    if share.low is None or share.high is None:
        return ""
    return f" (very likely {100 * share.low:.0f}\u00a0to\u00a0{percent(share.high)})"


def trials_that_differ(assessment: StockAssessment) -> list[dict]:
    """The modest errors in M that would change the status, the lower first."""
    return [trial for trial in _modest_trials(assessment) if trial["status"] != assessment.status]


def _modest_trials(assessment: StockAssessment) -> list[dict]:
    if (trials := assessment.sensitivity) is None:
        return []
    return list(trials[(trials["m_factor"] - 1).abs().between(0.01, 0.3)].to_dict("records"))


def failed_model_checks(assessment: StockAssessment) -> int:
    fit = assessment.parts.get("integrated")
    if not isinstance(fit, IntegratedFit):
        return 0
    return sum(check.passed is False for check in fit.checks)


def _banner(
    subject: str,
    title: str,
    verdict: str,
    meaning: str,
    certainty: str,
    shares: Mapping[str, float],
) -> Block:
    return {
        "subject": subject,
        "status": title,
        "tone": STATUS_TONES[verdict],
        "meaning": meaning,
        "certainty": certainty,
        "chances": [
            {
                "label": each.capitalize(),
                "tone": STATUS_TONES[each],
                "share": float(share),
                "text": chance(share),
            }
            for each, share in shares.items()
        ],
    }


def _in_year(assessment: StockAssessment) -> str:
    return f" in {assessment.year}" if assessment.by_year else ""


def _size(assessment: StockAssessment) -> str:
    settings = assessment.settings
    limits = (
        f"At {percent(settings.healthy_spr)} or more the stock is healthy. Below "
        f"{percent(settings.overfished_spr)} too few are left, and it is overfished. In between "
        "it is fully fished."
    )
    if assessment.status_rule != MEDIAN_DEPLETION:
        return (
            "The stock is this kind of fish in this area. Its size was not measured. If fishing "
            "stays like this for years, the total weight of adult fish will be about "
            f"{_share(assessment.estimates['spr'], settings)} of the weight with no fishing. "
            f"{limits}"
        )
    depletion = assessment.estimates["depletion"]
    return (
        "The stock is this kind of fish in this area. Together, its adult fish weigh about "
        f"{_share(depletion, settings)} of what they would with no fishing{likely(depletion)}. "
        f"{limits}"
    )


def _share(estimate: Estimate, settings: Settings) -> str:
    value = estimate.value or 0.0
    if percent(value) in (percent(settings.healthy_spr), percent(settings.overfished_spr)):
        return f"{int(1000 * value) / 10}\u00a0%"  # Rounding must not cross a limit.
    return percent(value)


def _certainty(assessment: StockAssessment, share: float | None, hinges_on_m: bool) -> str:
    if share is None:
        return "Not measured. Take the result as a first guess."
    if share < IN_DOUBT:
        return "This is in doubt."
    has_misgivings = hinges_on_m or failed_model_checks(assessment) or assessment.fallback
    if share >= _VERY_SURE and not has_misgivings:
        return "Very sure."
    return "Fairly sure." if share >= FAIRLY_SURE else "Not sure."
