"""The last route: no status, and what would give one."""

from __future__ import annotations

from assessment._core.check import Check, by_name
from assessment.status._case import Case
from assessment.status._checks.sample_checks import check_months, common_checks
from assessment.status._life_history import given_growth, is_m_given, natural_mortality
from assessment.status._routes.finding import Finding
from assessment.status.outcome import Estimate


def refusal(case: Case, failed: list[Finding], impossible: str) -> Finding:
    """Built on the lowest route that was tried, whose needs are the least.

    Args:
        impossible: Why the first route could not be tried, for when none could.
    """
    settings = case.settings
    finding = failed[-1] if failed else Finding(method="none", checks=_untried(case, impossible))
    if finding.method not in ("elefan", "given growth"):
        finding.method = "none"
    finding.growth = finding.growth or given_growth(settings)
    given = {"linf": settings.linf, "k": finding.growth and finding.growth.k}
    given["m"] = settings.natural_mortality
    if finding.growth and (is_m_given(settings) or "modes_move" not in finding.vetoes):
        given["m"] = natural_mortality(finding.growth, settings)
    finding.estimates = {name: Estimate(x) for name, x in given.items() if x} | finding.estimates
    return finding


def _untried(case: Case, impossible: str) -> dict[str, Check]:
    checks = common_checks(case)
    if not case.fish:
        return checks
    if case.settings.route is None:
        return by_name(check_months(case.samples)) | checks
    remedy = "Leave the choice of method to Catchbook (no --route), or give what this one needs."
    finding = f"The route '{case.settings.route}' was asked for. {impossible}".strip()
    return checks | by_name(Check("converged", False, finding, remedy))
