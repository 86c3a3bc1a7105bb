"""What a reader of the headline figures must know. The parts keep their own warnings too."""

from __future__ import annotations

from assessment.mortality.natural import mortality_from_growth
from assessment.status._case import Case
from assessment.status._life_history import is_m_given
from assessment.status._routes.finding import Finding
from assessment.status.outcome import FAILED, NOT_POSSIBLE, RouteTried, fallback_caution


def warnings(case: Case, finding: Finding, routes: tuple[RouteTried, ...]) -> tuple[str, ...]:
    failures = [check.finding for check in finding.checks.values() if check.failed]
    said = [f"Checklist failed: {each}" for each in failures]
    if case.settings.maturity_length and (caution := fallback_caution(routes)):
        said.append(caution)
    for each in routes:
        if each.outcome == FAILED and each.reason not in failures:
            said.append(f"The {each.route} route failed. {each.reason}")
        is_ruled_out = (each.route, each.outcome) == ("integrated", NOT_POSSIBLE)
        if is_ruled_out and case.landings is not None:
            said.append(f"The stock is not modelled through time from its landings. {each.reason}")
    is_integrated = finding.method == "integrated"
    said += _on_the_data(case if is_integrated else case.as_catch, is_integrated=is_integrated)
    said += [*finding.cautions, *finding.warnings]
    if finding.years and finding.growth and not is_m_given(case.settings):
        formula = mortality_from_growth(finding.growth, case.settings.temperature)
        said.append(
            f"M was not given, so it comes from a formula for fish ({formula.formula}). F and the "
            "status depend strongly on it."
        )
        said += formula.warnings
    return tuple(dict.fromkeys(said))


def _on_the_data(case: Case, *, is_integrated: bool) -> list[str]:
    settings = case.settings
    measure = case.samples.measure
    said = case.pooling_notes(gears_apart=is_integrated)
    if not case.raising.is_known:
        said.append(
            "The counts look raised, so the size of each sample was inferred from its rarest "
            "class. Add a `measured` column to be sure."
        )
    elif case.raising.is_raised and case.is_raising_inferred:
        said.append(
            f"The counts are raised. Their common factors show that {case.fish:,.0f} fish were "
            "measured."
        )
    is_borrowed = settings.linf or settings.maturity_length
    if measure not in (None, "total") and is_borrowed and not settings.life_history_measure:
        said.append(
            f"The samples are {measure} lengths. The given L∞ and maturity are taken to be "
            f"{measure} lengths too, though most published ones are total lengths."
        )
    if not is_integrated and case.index is not None:
        said.append("The index is not used: only the integrated route can take one.")
    if not is_integrated and (settings.selection or settings.selection_change):
        said.append("The selection that was set is not used: only the integrated route has gears.")
    if not is_integrated and (settings.steepness or settings.start_depletion):
        said.append("Steepness and the starting depletion are used only by the integrated route.")
    return said
