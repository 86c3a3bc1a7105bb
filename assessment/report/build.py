"""Assembles a stock's report from its assessment."""

from __future__ import annotations

from importlib import metadata

from assessment.errors import UnsuitableDataError
from assessment.report._landings import total_landings
from assessment.report._messages import without_code
from assessment.report.blocks import present
from assessment.report.context import ReportContext
from assessment.report.document import FORMAT, Report
from assessment.report.words import fish_measured, period
from assessment.status import NOT_ASSESSABLE, StockAssessment
from assessment.status.advice import Advice, advise

_NEEDS = {
    "landings": "No landings were given.",
    "price": "No prices were given.",
    "gear_shares": "The catch was not given by gear.",
    "length_weight": "No weights of single fish were given.",
    "maturity": "No maturity stages of single fish were given.",
    "production": "No yearly catch and effort were given.",
    "age_vpa": "No catch at age was given.",
}


def report_advice(assessment: StockAssessment, context: ReportContext) -> Advice:
    """The advice that a report gives. It takes no rule to work in full.

    Half of the fish under a minimum size are spared, and half of the effort of closed months moves
    to the open ones.
    """
    return advise(assessment, price=context.price, survival=0.5, displaced=0.5)


def build_report(
    assessment: StockAssessment,
    context: ReportContext | None = None,
    *,
    advice: Advice | None = None,
) -> Report:
    """The report on an assessment, whatever its status. Each figure is drawn once, here.

    `advice` saves working it out again, if `report_advice` has been called.
    """
    # These import matplotlib, which rendering a stored report doesn't need.
    from assessment.report import _context_sections as others
    from assessment.report import _integrated_sections as integrated
    from assessment.report import _method_sections as methods
    from assessment.report import _page_one as page_one
    from assessment.report import _sections as sections
    from assessment.report import _standard_sections as standard
    from assessment.report import _verdicts as verdicts
    from assessment.report import _year_sections as years
    from assessment.report import _yield_sections as yields

    context = context or ReportContext()
    landings = total_landings(context.landings)
    left_out = dict(assessment.left_out)
    try:
        advice = advice or report_advice(assessment, context)
    except UnsuitableDataError as error:
        left_out["advice"] = str(error)
    given = {**vars(context), "landings": landings, "gear_shares": context.gear_shares or None}
    left_out |= {name: reason for name, reason in _NEEDS.items() if given[name] is None}
    left_out |= context.left_out
    if assessment.method == "integrated":
        left_out.pop("gear_shares", None)

    worded = str if context.names_flags else without_code
    lengths = assessment.lengths
    is_rated = assessment.status != NOT_ASSESSABLE
    return Report(
        {
            "format": FORMAT,
            "name": context.name,
            "scientific_name": context.scientific_name,
            "subtitle": _joined(context.area, period(lengths), fish_measured(lengths)),
            "draft": context.draft,
            "sign_off": None,
            "footer": _joined(
                f"Run {context.run_id}" if context.run_id else "",
                f"{context.made_on:%Y-%m-%d}" if context.made_on else "",
                f"Catchbook {metadata.version('catchbook')}",
                f"seed {assessment.settings.seed}",
            ),
            "verdict": verdicts.size(assessment),
            "fishing": verdicts.fishing(assessment),
            "summary": page_one.summary(
                assessment, context, advice, landings, left_out.get("advice", "")
            ),
            "sections": present(
                [
                    sections.checklist(assessment, context, worded),
                    sections.estimates(assessment),
                    sections.changes(context),
                    sections.data(
                        assessment,
                        with_lengths=is_rated
                        and (landings is not None or len(assessment.by_year) > 1),
                    ),
                    years.by_year(assessment),
                    *integrated.sections(assessment, advice, worded),
                    methods.fit(assessment),
                    methods.sensitivity(assessment),
                    standard.side_by_side(assessment),
                    standard.growth(assessment),
                    standard.mortality(assessment, context),
                    standard.vpa(assessment),
                    standard.sliced_vpa(assessment),
                    yields.per_recruit(assessment),
                    yields.thompson_bell(assessment),
                    others.biology(context),
                    others.trend(context),
                    others.production(context),
                    others.catch_only(context),
                    others.age_vpa(context),
                    sections.assumptions(assessment, worded),
                    sections.inputs(assessment, context),
                    sections.left_out(left_out),
                ]
            ),
        }
    )


def _joined(*pieces: str) -> str:
    return " · ".join(filter(None, pieces))
