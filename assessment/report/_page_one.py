"""The manager's page: what stands below the two verdicts, in plain words."""

from __future__ import annotations

from assessment._core.status_classes import CLASSES, Limits
from assessment.report import _page_one_figures as figures
from assessment.report import blocks
from assessment.report._landings import Landings
from assessment.report._messages import without_code
from assessment.report._page_one_advice import advice_blocks, small_print
from assessment.report._sections import cautions, lacks_only_maturity
from assessment.report._verdicts import failed_model_checks, likely, trials_that_differ
from assessment.report.blocks import Block
from assessment.report.context import ReportContext
from assessment.report.words import direction
from assessment.status import NOT_ASSESSABLE, Estimate, StockAssessment
from assessment.status.advice import Advice
from assessment.status.outcome import WORSENING
from assessment.wording import counted, percent

_MOST_REASONS = 4
_NOTABLE_FALL = 0.33
# In place of the findings that only a scientist could read.
_PLAIN_FINDINGS = {
    "maturity_known": "The size at which these fish start to breed was not given.",
    "enough_classes": "The sizes of the fish were not recorded in enough detail.",
    "inputs_match": "The measured fish don't match what was given about this kind of fish.",
    "converged": "The calculation did not reach a clear answer.",
    "within_bounds": "The calculation gave a value that is hard to believe.",
    "residuals": "The calculation does not match the fish that were measured.",
    "precise": "The data says too little about how fast these fish grow or die.",
    "methods_agree": "Different methods give very different answers.",
}


def summary(
    assessment: StockAssessment,
    context: ReportContext,
    advice: Advice | None,
    landings: Landings | None,
    no_advice: str,
) -> list[Block]:
    """Everything below the banners. `no_advice` says why there is none, if so."""
    trend = figures.landings(landings)
    if assessment.status == NOT_ASSESSABLE:
        return blocks.present(_refusal(assessment, trend))
    warned = len(cautions(assessment, context))
    return blocks.present(
        [
            blocks.alert(assessment.fallback or ""),
            blocks.alert(_few_young_fish(assessment)),
            blocks.paragraph(
                direction(assessment),
                _fewer_spawners(assessment),
                _hinges_on_m(assessment),
                _failed_checks(assessment),
            ),
            figures.row(
                figures.status_by_year(assessment),
                figures.kobe(assessment),
                trend or figures.lengths(assessment, has_landings=False),
            ),
            blocks.heading("What should be done?"),
            *(advice_blocks(advice, assessment.year) if advice else [blocks.paragraph(no_advice)]),
            blocks.note(
                *(small_print(advice) if advice else ()),
                f"Section 1, for the scientist, lists {counted(warned, 'caution')} about the "
                "result."
                if warned
                else "",
            ),
        ]
    )


def _few_young_fish(assessment: StockAssessment) -> str:
    """Depletion leaves out the ups and downs of recruitment, which B/B0 includes."""
    share = assessment.value("b_over_b0")
    if share is None:
        return ""
    settings = assessment.settings
    status = Limits(settings.healthy_spr, settings.overfished_spr).classify(share)
    if CLASSES.index(status) <= CLASSES.index(assessment.status):
        return ""
    return (
        "Few young fish have joined the stock in recent years. The adult fish weigh only about "
        f"{percent(share)} of what they would in normal years with no fishing. If it is judged in "
        f"that way, the stock is {status}."
    )


def _fewer_spawners(assessment: StockAssessment) -> str:
    """Poor recruitment can shrink a stock while its status doesn't worsen."""
    found = assessment.direction
    now = assessment.value("spawning_t")
    if found is None or now is None or found.change == WORSENING:
        return ""
    year = next(each for each in assessment.by_year if each.year == found.since)
    fall = 1 - now / (year.estimates["spawning_t"].value or now)
    if fall < _NOTABLE_FALL:
        return ""
    return (
        f"But the total weight of adult fish has fallen by about {percent(round(fall, 1))} since "
        "then, because fewer young fish have joined the stock."
    )


def _hinges_on_m(assessment: StockAssessment) -> str:
    if not (trials := trials_that_differ(assessment)):
        return ""
    error = trials[0]["m_factor"] - 1
    return (
        "The result depends on how many fish die of natural causes, which is hard to know. If "
        f"these deaths are {percent(abs(error))} {'higher' if error > 0 else 'lower'} than "
        f"estimated, the stock is {trials[0]['status']}."
    )


def _failed_checks(assessment: StockAssessment) -> str:
    if not (failed := failed_model_checks(assessment)):
        return ""
    return (
        f"The calculation failed {failed} of its own checks, so the result is less sure. Ask a "
        "scientist before you act on it."
    )


def _fishing_pressure(assessment: StockAssessment) -> str:
    share = assessment.estimates.get("exploitation", Estimate())
    if not lacks_only_maturity(assessment) or share.value is None:
        return ""
    return (
        f"Fishing causes about {percent(share.value)} of the deaths among fish that are large "
        f"enough to be caught{likely(share)}. More than about half usually means that fishing is "
        "heavy."
    )


def _refusal(assessment: StockAssessment, trend: figures.Chart | None) -> list[Block | None]:
    failed = [check for check in assessment.checklist if check.passed is False]
    findings = list(dict.fromkeys(_PLAIN_FINDINGS.get(each.name, each.finding) for each in failed))
    hidden = len(findings) - _MOST_REASONS
    by_year = figures.trends(assessment)
    sizes = figures.lengths(assessment, has_landings=bool(trend))
    return [
        blocks.heading("Why is there no status?"),
        blocks.bullets(map(without_code, findings[:_MOST_REASONS])),
        blocks.note(
            "Section 1 gives the details for the scientist.",
            f"It has {counted(hidden, 'more reason')}." if hidden > 0 else "",
        ),
        blocks.heading("What is needed for a status"),
        blocks.bullets(map(without_code, assessment.to_collect[:_MOST_REASONS])),
        blocks.heading("What the data does show"),
        blocks.paragraph(_fishing_pressure(assessment)),
        figures.row(sizes, by_year, trend, most_across=2),
        blocks.note(
            "The next pages are for the scientist. They show everything else that could be "
            "estimated."
        ),
    ]
