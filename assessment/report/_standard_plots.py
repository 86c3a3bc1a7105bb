"""The figures of the standard analyses that set them beside the model, or give them units."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from assessment._core.lengths.sample_plots import draw_cohorts, draw_samples
from assessment.growth import ElefanFit
from assessment.prediction import Isopleths
from assessment.report._year_plots import draw_band, label_years, legend
from assessment.report.canvas import INK, ORANGE, SEA, SKY, SOFT
from assessment.report.words import name_of
from assessment.selectivity import RecruitmentPattern
from assessment.status import StockAssessment
from assessment.status.standard import StandardThompsonBell, StandardVpa

MONTHS_DRAWN = 36
# Above this share of fish that outlive the data, a year mostly reflects the assumed F.
_MOSTLY_ASSUMED = 0.5
_MOST_GEARS = 5
_MOST_LARGE_DOTS = 15


def draw_growth(axes: Axes, assessment: StockAssessment) -> None:
    """Each recent month's samples, with every cohort's curve by ELEFAN and by the route."""
    monthly = assessment.lengths.select(assessment.lengths.counts.any(axis=0)).by_month()
    monthly = monthly.select(monthly.times > monthly.times[-1] - MONTHS_DRAWN / 12)
    draw_samples(axes, monthly, monthly.counts / monthly.counts.max(axis=0))
    searched = assessment.parts.get("elefan")
    if isinstance(searched, ElefanFit):
        curve = searched.curve
        style = {"color": ORANGE, "lw": 0.9, "label": "ELEFAN"}
        draw_cohorts(axes, curve.length_at, searched.t_anchor, curve.longevity, **style)
    if (growth := assessment.growth) is not None and assessment.method != "elefan":
        labels = (name_of(assessment.method), "Its second pulse of recruits")
        for birth, line, label in zip(_birth_times(assessment), ("-", "--"), labels, strict=False):
            style = {"color": INK, "lw": 0.7, "ls": line, "label": label}
            draw_cohorts(axes, growth.length_at, birth, growth.longevity, **style)
    if axes.lines:
        legend(axes)


def _birth_times(assessment: StockAssessment) -> tuple[float, ...]:
    """Where the route has none, its cohorts start at the peak of the recruitment pattern."""
    pattern = assessment.parts.get("recruitment_pattern")
    if (
        not assessment.birth_times
        and isinstance(pattern, RecruitmentPattern)
        and pattern.peak_month
    ):
        return ((pattern.peak_month - 0.5) / 12,)
    return assessment.birth_times


def draw_vpa_stock(axes: Axes, vpa: StandardVpa) -> None:
    """Biomass by length, and on the right the numbers that reach each length."""
    lower = vpa.edges[:-1]
    # The plus group is drawn as wide as the class before it, so that areas can be compared.
    edges = np.append(lower, 2 * lower[-1] - lower[-2])
    axes.stairs(vpa.table["biomass"], edges, fill=True, color=SKY)
    axes.set(xlabel="Length (cm)", ylim=(0, None))
    axes.set_ylabel(f"Biomass ({vpa.unit})", color=SEA)
    right = axes.twinx()
    right.plot(lower, vpa.numbers, color=ORANGE)
    right.set_ylim(0, None)
    right.set_ylabel("Fish a year", color=ORANGE)


def draw_vpa_f(axes: Axes, vpa: StandardVpa) -> None:
    table = vpa.table
    axes.axvspan(vpa.from_length, vpa.to_length, color=SOFT, alpha=0.1, lw=0)
    axes.plot(table["length"], table["f"], "o-", color=ORANGE, ms=2, label="VPA")
    if "model_f" in table:
        axes.plot(table["length"], table["model_f"], color=SEA, label="Integrated model")
        legend(axes)
    axes.set(xlabel="Length (cm)", ylabel="F per year", ylim=(0, None))


def draw_beside_model(
    axes: Axes, years: pd.DataFrame, name: str, model: pd.DataFrame | None, label: str
) -> None:
    """One figure of the VPA of monthly cohorts, hollow where it is mostly assumed."""
    if model is not None:
        draw_band(axes, model.reindex(years["year"]), SEA, "Integrated model")
    size = 3 if len(years) <= _MOST_LARGE_DOTS else 1.5
    axes.plot(years["year"], years[name], "o-", color=ORANGE, ms=size, lw=1, label="VPA")
    assumed = years[years["assumed_share"] > _MOSTLY_ASSUMED]
    axes.plot(assumed["year"], assumed[name], "o", color=ORANGE, mfc="white", ms=size)
    axes.set(ylabel=label, ylim=(0, 1.25 * axes.get_ylim()[1]))
    label_years(axes, most=4)
    if model is not None:
        legend(axes)


def draw_isopleths(axes: Axes, isopleths: Isopleths) -> None:
    """In per cent of the highest yield. Labelled lines draw much sooner than a colour bar."""
    surface = isopleths.grid.pivot(index="l50", columns="exploitation", values="yield_per_recruit")
    percent = 100 * surface / surface.max().max()
    lines = axes.contour(
        surface.columns, surface.index, percent, [20, 40, 60, 80, 90], colors=SEA, linewidths=0.7
    )
    axes.clabel(lines, fmt="%d", inline=False, colors=INK)
    best = isopleths.table
    axes.plot(best["exploitation"], best["best_l50"], "--", color=ORANGE, label="Best L50")
    if isopleths.exploitation is not None and isopleths.l50 is not None:
        axes.plot(isopleths.exploitation, isopleths.l50, "o", color=INK, label="Now")
    axes.set(xlabel="Exploitation rate, F/Z", ylabel="L50 (cm)")
    legend(axes)


def draw_by_gear(axes: Axes, predicted: StandardThompsonBell, name: str, label: str) -> None:
    """`name` is "yield" or "value"."""
    table = predicted.table
    axes.plot(table["factor"], table[name], color=INK, label="All gears")
    gears = predicted.by_gear["gear"]
    for gear in sorted(gears[:_MOST_GEARS]) if len(gears) > 1 else ():
        axes.plot(table["factor"], table[f"{name}_{gear}"], lw=0.9, label=gear.lstrip("_")[:24])
    _label_effort(axes, label)


def draw_biomass(axes: Axes, predicted: StandardThompsonBell, label: str) -> None:
    table = predicted.table
    axes.plot(table["factor"], table["biomass"], color=INK, label="All fish")
    if "spawning_biomass" in table:
        axes.plot(table["factor"], table["spawning_biomass"], color=SEA, label="Spawners")
    _label_effort(axes, label)


def _label_effort(axes: Axes, label: str) -> None:
    axes.axvline(1, color=SOFT, lw=0.6, ls=":")
    axes.set(xlabel="Effort (1 is today's)", ylabel=label, xlim=(0, None))
    axes.set_ylim(0, 1.3 * axes.get_ylim()[1])
    legend(axes)
