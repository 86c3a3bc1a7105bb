"""Where each input came from, and what the figures take for granted."""

from __future__ import annotations

from assessment._core.life_history import MATURITY_95_OVER_50
from assessment.mortality.natural import mortality_from_growth
from assessment.status._life_history import given_k, is_m_given, natural_mortality
from assessment.status._routes.finding import Finding
from assessment.status.outcome import Input
from assessment.status.settings import Settings

_LABELS = {
    "length_measure": ("Length measure", ""),
    "linf": ("L∞", "cm"),
    "k": ("K", "per year"),
    "natural_mortality": ("Natural mortality M", "per year"),
    "m_over_k": ("M/K", ""),
    "temperature": ("Water temperature", "°C"),
    "maturity_length": ("Length at 50 % maturity", "cm"),
    "maturity_length_95": ("Length at 95 % maturity", "cm"),
    "weight_a": ("Length-weight a", "g, cm"),
    "weight_b": ("Length-weight b", ""),
    "steepness": ("Steepness", ""),
    "start_depletion": ("B/B0 when the landings begin", ""),
    "healthy_spr": ("Upper limit: healthy, and light fishing", ""),
    "overfished_spr": ("Lower limit: overfished, and overfishing", ""),
}
_FITTED_BY = {"integrated": "the integrated fit", "elefan": "ELEFAN"}


def inputs(settings: Settings, finding: Finding) -> tuple[Input, ...]:
    stand_ins = _stand_ins(settings, finding)
    found = []
    for name, (label, unit) in _LABELS.items():
        value = getattr(settings, name)
        is_default = value == getattr(Settings(), name)
        origin = settings.sources.get(name) or ("Default" if is_default else "Given")
        if value is None and name in stand_ins:
            value, origin = stand_ins[name]
        if value is not None:
            found.append(Input(name=name, label=label, value=value, unit=unit, origin=origin))
    return tuple(found)


def _stand_ins(settings: Settings, finding: Finding) -> dict[str, tuple[float, str]]:
    """The value used for each setting that was not given, and its origin."""
    found = {"weight_b": (3.0, "Default: weight goes with length cubed")}
    if settings.maturity_length is not None:
        origin = f"Default: {MATURITY_95_OVER_50} times the length at 50 % maturity"
        found["maturity_length_95"] = (MATURITY_95_OVER_50 * settings.maturity_length, origin)
    if (growth := finding.growth) is None:
        return found
    origin = f"Estimated from the samples by {_FITTED_BY.get(finding.method, 'the likelihood fit')}"
    found["linf"] = (growth.linf, origin)
    found["k"] = (k, "M over M/K") if (k := given_k(settings)) else (growth.k, origin)
    if finding.years or "m" in finding.estimates:
        formula = f"Formula: {mortality_from_growth(growth, settings.temperature).formula}"
        m = natural_mortality(growth, settings)
        found["natural_mortality"] = (m, "M/K times K" if settings.m_over_k else formula)
    return found


def assumptions(settings: Settings, finding: Finding) -> tuple[str, ...]:
    if not finding.years:
        return ()
    said = list(finding.assumptions)
    name = "M" if settings.natural_mortality else "M/K"
    if not is_m_given(settings):
        said.append("M comes from a formula, and may be wrong by a factor of 2.7 either way.")
    elif settings.m_cv:
        said.append(f"The given {name} is uncertain: the SD of its log is {settings.m_cv:g}.")
    if settings.linf and settings.linf_cv:
        said.append(f"The given L∞ is uncertain: its CV is {settings.linf_cv:g}.")
    exact = {
        name: is_m_given(settings) and not settings.m_cv,
        "L∞": settings.linf and not settings.linf_cv,
        "K": settings.k and not (settings.linf_cv and finding.method == "integrated"),
        "maturity": settings.maturity_length,
    }
    if names := [name for name, is_exact in exact.items() if is_exact]:
        said.append(f"The intervals take these as exact: {', '.join(names)}.")
    return tuple(said)
