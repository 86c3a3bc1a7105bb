"""A change to the fishery, and what it does to each gear's effort and selectivity."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.spelling import name_key
from assessment.errors import InputError

NO_CHANGE = "No change"


@dataclass(frozen=True)
class Measure:
    """A change to the last year's fishing, kept up from the next. Its parts combine.

    Attributes:
        effort: A multiple of today's, for all gears or by gear.
        mesh: A multiple of the lengths that the gears select, for all or by gear.
        minimum_length: In cm, for all or by gear. Smaller fish are not landed.
        closed_months: From 1 to 12, for all or by gear.
        catch_limit_kg: For a year. All gears ease off alike to keep within it.
        survival: The share of the fish under `minimum_length` that are really spared. The rest
            are caught and die, but are not landed.
        displaced: The share of the effort of closed months that moves to the open ones.
    """

    name: str
    effort: float | Mapping[str, float] = field(default=1.0, kw_only=True)
    mesh: float | Mapping[str, float] = field(default=1.0, kw_only=True)
    minimum_length: float | Mapping[str, float] = field(default=0.0, kw_only=True)
    closed_months: Sequence[int] | Mapping[str, Sequence[int]] = field(default=(), kw_only=True)
    catch_limit_kg: float | None = field(default=None, kw_only=True)
    survival: float = field(default=1.0, kw_only=True)
    displaced: float = field(default=0.0, kw_only=True)


def changed_f(measure: Measure, gears: Sequence[str], f_step: Floats) -> Floats:
    """[..., step of the year, g]: F under the measure's effort and closed months."""
    steps = f_step.shape[-2]
    closed = _by_gear("closed_months", measure.closed_months, gears, ())
    if not set().union(*closed) <= set(range(1, 13)):
        raise InputError("`closed_months` are numbers from 1 to 12.")
    is_open = np.column_stack([~np.isin(np.arange(1, 13), list(months)) for months in closed])
    left = f_step * is_open.reshape(steps, -1, len(gears)).mean(axis=1)
    total, total_left = (each.sum(axis=-2, keepdims=True) for each in (f_step, left))
    moved = share("displaced", measure.displaced) * (total - total_left)
    # A gear with no open month has nowhere to move its effort.
    left *= 1 + moved / np.where(total_left > 0, total_left, np.inf)
    return np.asarray(left * _amounts("effort", measure.effort, gears, 1.0))


def changed_selectivity(
    measure: Measure, gears: Sequence[str], selectivity: Floats, slice_edges: Floats
) -> tuple[Floats, Floats]:
    """[..., g, s]: the share of the fish that is killed under the measure, and that is landed."""
    lengths = (slice_edges[:-1] + slice_edges[1:]) / 2
    meshes = _amounts("mesh", measure.mesh, gears, 1.0)
    if not meshes.all():
        raise InputError("`mesh` must be above zero.")
    caught = selectivity.copy()
    for gear in np.flatnonzero(meshes != 1):
        shift = [np.interp(lengths / meshes[gear], lengths, row) for row in np.eye(len(lengths))]
        caught[..., gear, :] = selectivity[..., gear, :] @ np.array(shift)
    smallest = _amounts("minimum_length", measure.minimum_length, gears, 0.0)
    is_legal = np.clip((slice_edges[1:] - smallest[:, None]) / np.diff(slice_edges), 0, 1)
    return caught * (1 - share("survival", measure.survival) * (1 - is_legal)), caught * is_legal


def share(name: str, value: float) -> float:
    if not check.non_negative(name, value) <= 1:
        raise InputError(f"`{name}` is a share from 0 to 1, not {value}.")
    return value


def _amounts(what: str, given: object, gears: Sequence[str], unchanged: float) -> Floats:
    return np.array([check.non_negative(what, x) for x in _by_gear(what, given, gears, unchanged)])


def _by_gear(what: str, given: object, gears: Sequence[str], unchanged: object) -> list:
    if not isinstance(given, Mapping):
        return [given] * len(gears)
    keyed = {name_key(gear): value for gear, value in given.items()}
    if keyed.keys() - set(map(name_key, gears)):
        raise InputError(f"`{what}` names a gear that is not one of {', '.join(gears)}.")
    return [keyed.get(name_key(gear), unchanged) for gear in gears]
