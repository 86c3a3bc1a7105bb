"""Takes the highest route that the data allows, and falls from one that fails to the next."""

from __future__ import annotations

from assessment.status._case import Case, Progress
from assessment.status._life_history import given_growth
from assessment.status._routes import catch_curve, integrated, lbspr, likelihood, none
from assessment.status._routes.finding import Finding
from assessment.status.outcome import FAILED, LED, NOT_POSSIBLE, RouteTried
from assessment.status.settings import Settings
from assessment.wording import counted

# Each has `lacks(case)`, which says why it can't be tried, and `run(case, progress)`.
_MODULES = {
    "integrated": integrated,
    "likelihood": likelihood,
    "lbspr": lbspr,
    "elefan": catch_curve,
    "given growth": catch_curve,
}


def choose(case: Case, progress: Progress) -> tuple[Finding, tuple[RouteTried, ...]]:
    tried: list[RouteTried] = []
    failed: list[Finding] = []
    for name in _candidates(case.settings):
        route = _MODULES[name]
        seen = case if name == "integrated" else case.as_catch
        if lack := (route.lacks(seen) if seen.fish else "The samples hold no fish."):
            tried.append(RouteTried(name, NOT_POSSIBLE, lack))
            continue
        finding = route.run(seen, progress)
        if not finding.vetoes:
            return finding, (*tried, RouteTried(finding.method, LED, _on_its_checks(finding)))
        tried.append(RouteTried(finding.method, FAILED, finding.reason))
        failed.append(finding)
    return none.refusal(case.as_catch, failed, tried[0].reason if tried else ""), tuple(tried)


def _on_its_checks(finding: Finding) -> str:
    if not (failures := finding.failures):
        return "Its checks passed."
    return f"It gave an answer, but {counted(len(failures), 'check')} failed. {' '.join(failures)}"


def _candidates(settings: Settings) -> tuple[str, ...]:
    if settings.route:
        return () if settings.route == "none" else (settings.route,)
    if settings.growth == "elefan":
        return ("elefan",)
    # No status can be had without maturity, and then the catch curve's Z is what was wanted.
    if given_growth(settings) and not settings.maturity_length:
        return ("integrated", "likelihood", "given growth", "lbspr")
    return ("integrated", "likelihood", "lbspr")
