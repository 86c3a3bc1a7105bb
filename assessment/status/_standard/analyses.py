"""Runs each standard analysis that the data allows. One that fails costs no other."""

from __future__ import annotations

import logging
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

import numpy as np

from assessment._core.lengths.ogive import Ogive
from assessment.errors import UnsuitableDataError
from assessment.integrated import IntegratedFit
from assessment.likelihood import LikelihoodFit
from assessment.mortality import CatchCurve
from assessment.prediction.stock import Price
from assessment.result import Result
from assessment.selectivity import recruitment_pattern, vpa_ogive
from assessment.status._case import Case
from assessment.status._method_results import MethodResults
from assessment.status._routes.finding import Finding
from assessment.status._routes.single_methods import fit_catch_curve
from assessment.status._standard import caveats, mortality, yields
from assessment.status._standard.basis import Basis
from assessment.status._standard.catch import catch_of
from assessment.status._standard.comparison import agreement, comparison
from assessment.status._standard.growth import growth_by_elefan
from assessment.status._standard.model_f import ModelF
from assessment.status.outcome import Estimate

_R = TypeVar("_R", bound=Result)

_NEED_GROWTH = ("catch_curve", "vpa", "sliced_vpa", "yield_per_recruit", "thompson_bell")
# The least F, as a share of M, from which a VPA is worked back. At zero the stock is infinite.
_LEAST_TERMINAL_F = 0.1


def add_standard_analyses(
    finding: Finding, case: Case, estimates: Mapping[str, Estimate], price: Price | None
) -> None:
    """Add to the finding's parts and comparison. `estimates` are the route's headline figures."""
    parts = finding.parts
    if not finding.years:
        absent = tuple(name for name in ("elefan", *_NEED_GROWTH) if name not in parts.results)
        parts.leave_out(absent, "The checklist failed, so the samples can't support it.")
        return
    if "elefan" not in parts.results:
        _attempt(parts, "elefan", lambda: growth_by_elefan(case.samples, case.settings))
    m = estimates["m"].value
    if finding.growth is None or m is None:
        parts.leave_out(_NEED_GROWTH, "It needs K, and only M/K was given.")
        return
    fit = parts.get("integrated", IntegratedFit)
    basis = Basis(
        catch=catch_of(case, parts.get("likelihood", LikelihoodFit)),
        growth=finding.growth.annual,
        m=m,
        settings=case.settings,
        price=price,
        model_f=ModelF(fit) if fit else None,
    )
    _run(parts, basis, estimates)
    _attempt(parts, "recruitment_pattern", lambda: _recruitment(case, basis))
    _add_caveats(finding, basis)
    finding.comparison = comparison(parts, finding.method, estimates, basis)
    finding.agreement = agreement(finding.comparison)
    line = parts.get("catch_curve", CatchCurve)
    if "vpa" in parts.results and not (line and line.f):
        borrowed = (
            "The catch curve gave no F, so the VPA starts from the leading method's F. It is "
            "therefore no independent check."
        )
        finding.agreement += f" {borrowed}"
        _warn(parts, ("vpa", "sliced_vpa", "thompson_bell"), borrowed)


def _run(parts: MethodResults, basis: Basis, estimates: Mapping[str, Estimate]) -> None:
    line, ogive = _catch_curve(parts, basis)
    route_f = estimates["f"].value or 0.0
    curve_f = line.f if line else None
    terminal_f = max(curve_f or route_f, _LEAST_TERMINAL_F * basis.m)
    vpa = _attempt(parts, "vpa", lambda: mortality.vpa_by_length(basis, terminal_f))
    if vpa and not ogive:
        ogive = _attempt(parts, "ogive", lambda: vpa_ogive(vpa))

    # The routes from lengths alone fit an ogive and its F. The integrated model has one per gear.
    l50, l95 = (estimates.get(name, Estimate()).value for name in ("l50", "l95"))
    selection: yields.Selection | None
    if l50 and l95:
        selection, f = (l50, l95), route_f
    else:
        selection = (ogive.l50, ogive.l95) if ogive else None
        f = curve_f or (vpa.selected_f if vpa else route_f)
    if selection:
        _attempt(parts, "yield_per_recruit", lambda: yields.per_recruit(basis, selection, f))
    else:
        parts.leave_out(("yield_per_recruit",), "It needs a selection ogive, and none was found.")

    if vpa is None:
        parts.leave_out(("sliced_vpa", "thompson_bell"), parts.left_out["vpa"])
        return
    _attempt(parts, "sliced_vpa", lambda: mortality.vpa_by_month(basis, vpa, terminal_f))
    _attempt(parts, "thompson_bell", lambda: yields.prediction(basis, vpa, selection))


def _catch_curve(parts: MethodResults, basis: Basis) -> tuple[CatchCurve | None, Ogive | None]:
    """The routes from lengths alone have drawn theirs already, for their checks."""
    if "catch_curve" not in parts.results:
        fit_catch_curve(parts, basis.catch.recent, basis.growth, basis.m)
    line = parts.get("catch_curve", CatchCurve)
    ogive = parts.get("ogive", Ogive)
    if line:
        _attempt(parts, "catch_curve", lambda: mortality.with_formulas_for_m(line, ogive, basis))
    return line, ogive


def _recruitment(case: Case, basis: Basis) -> Result:
    if case.samples.dates is None:
        raise UnsuitableDataError("It needs samples with dates.")
    return recruitment_pattern(case.samples, basis.growth)


def _add_caveats(finding: Finding, basis: Basis) -> None:
    parts = finding.parts
    steady_state = ("catch_curve", "vpa", "yield_per_recruit", "thompson_bell")
    _warn(parts, (*steady_state, "sliced_vpa"), caveats.dome(basis))
    _warn(parts, steady_state, caveats.changing_f(basis, finding.years))
    _warn(parts, steady_state, caveats.changing_recruits(basis, finding.years))
    for note in basis.catch.notes:
        _warn(parts, ("vpa", "sliced_vpa"), note)


def _warn(parts: MethodResults, names: tuple[str, ...], warning: str) -> None:
    for name in names:
        if warning and (result := parts.results.get(name)):
            parts.results[name] = replace(result, warnings=(*result.warnings, warning))


def _attempt(parts: MethodResults, name: str, method: Callable[[], _R]) -> _R | None:
    """A side analysis that breaks down must not take the verdict with it."""
    parts.left_out.pop(name, None)
    try:
        with np.errstate(all="ignore"):
            return parts.attempt(name, method)
    except (ArithmeticError, LookupError, ValueError):
        logging.getLogger(__name__).warning("The analysis %s broke down.", name, exc_info=True)
        parts.leave_out((name,), "The calculation broke down on these data.")
        return None
