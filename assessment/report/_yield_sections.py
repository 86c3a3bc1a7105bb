"""The scientist's part: yield per recruit, and Thompson and Bell's prediction."""

from __future__ import annotations

from functools import partial

import pandas as pd

from assessment.report import _standard_plots as plots
from assessment.report import blocks
from assessment.report._standard_sections import caveats
from assessment.report.blocks import Block
from assessment.report.canvas import figure, result_figure
from assessment.report.words import MISSING, change, rounded
from assessment.status import StockAssessment
from assessment.status.standard import TONNES, StandardThompsonBell, StandardYieldPerRecruit
from assessment.wording import percent

_CHANGES = {"yield_change": "Yield", "value_change": "Value", "spawning_biomass_change": "Spawners"}
_HEIGHT = 1.9


def per_recruit(assessment: StockAssessment) -> Block | None:
    result = assessment.parts.get("yield_per_recruit")
    if not isinstance(result, StandardYieldPerRecruit):
        return None
    m = assessment.value("m") or 0.0
    points = {"Now": result.f, "F0.1": result.f01, "Fmax and Emax": result.fmax}
    points["An SPR of 40 %"] = result.f_spr40
    rows = [
        [name, rounded(f, 2), rounded(f / (f + m), 2)]
        for name, f in points.items()
        if f is not None
    ]
    best = result.isopleths.best_l50
    return blocks.section(
        "Yield per recruit",
        blocks.paragraph(
            _standing(result),
            f"The gears keep half the fish at {rounded(result.l50, 2)} cm.",
            f"At today's F, the yield would be highest if that were {rounded(best, 2)} cm."
            if best
            else "",
        ),
        caveats(assessment, "yield_per_recruit"),
        blocks.figures(result_figure(result, "The long-term yield of each recruit.", wide=True)),
        blocks.figures(
            figure(
                "Yield isopleths",
                "Yield per recruit at each mix of fishing and length at capture, in % of the "
                "highest.",
                partial(plots.draw_isopleths, isopleths=result.isopleths),
                wide=True,
            )
        ),
        blocks.table(["Point", "F per year", "E = F/Z"], rows, align="trr"),
    )


def _standing(result: StandardYieldPerRecruit) -> str:
    if result.f is None or result.f01 is None:
        return ""
    if result.fmax is not None and result.f > result.fmax:
        return "Fishing is above Fmax, so less fishing would give more yield from each recruit."
    if result.f > result.f01:
        return "Fishing is above F0.1, so more fishing would add little yield."
    return "Fishing is below F0.1."


def thompson_bell(assessment: StockAssessment) -> Block | None:
    result = assessment.parts.get("thompson_bell")
    if not isinstance(result, StandardThompsonBell):
        return None
    has_value = result.current_value is not None
    unit = result.unit.capitalize()
    value_unit = "Value a year" if result.unit == TONNES else "Relative"
    by_gear = partial(plots.draw_by_gear, predicted=result)
    drawings = {"Yield": partial(by_gear, name="yield", label=unit)}
    if has_value:
        drawings["Value"] = partial(by_gear, name="value", label=value_unit)
    drawings["Biomass"] = partial(plots.draw_biomass, predicted=result, label=unit)
    across = len(drawings)
    drawn = [figure(x, "", draw, across=across, height=_HEIGHT) for x, draw in drawings.items()]
    return blocks.section(
        "Thompson and Bell: yield and value by gear",
        blocks.paragraph(
            "The charts show the long-term result of each level of effort, from the VPA by "
            "length. Recruitment is assumed to stay the same, even if few fish spawn."
        ),
        caveats(assessment, "thompson_bell"),
        blocks.figures(*drawn, across=across),
        _points(result),
        blocks.note(
            "MEY is the yield that gives the highest profit. No costs are known, so today's costs "
            "are assumed to equal the value of today's catch. If they are lower, MEY needs more "
            "effort.",
            "" if has_value else "No prices were given, so weight is used in place of value.",
        ),
        *_gears_and_mesh(result),
    )


def _points(result: StandardThompsonBell) -> Block | None:
    rows = [["Now", "1.0", rounded(result.current_yield, 2)]]
    points = (("MSY", result.factor_msy, result.msy), ("MEY", result.factor_mey, result.mey))
    rows += [[name, rounded(x, 2), rounded(found, 2)] for name, x, found in points if x is not None]
    if result.factor_max_value is not None:
        rows.append(["The greatest value", rounded(result.factor_max_value, 2), MISSING])
    columns = ["Point", "Effort (1 is today's)", f"Yield ({result.unit})"]
    return blocks.table(columns, rows, align="trr")


def _gears_and_mesh(result: StandardThompsonBell) -> list[Block | None]:
    gears, mesh = result.by_gear, result.mesh
    labels = [
        f"A fifth less effort by {gear}, which lands {percent(landed / result.current_yield)}"
        if len(gears) > 1
        else "A fifth less effort"
        for gear, landed in zip(gears["gear"], gears["yield"], strict=True)
    ]
    labels += [
        f"A {percent(row.mesh - 1)} larger mesh, with L50 at {rounded(row.l50, 2)} cm"
        for row in mesh.itertuples()
    ]
    changes = pd.concat([gears, mesh]).filter(list(_CHANGES))
    rows = [[x, *map(change, row)] for x, row in zip(labels, changes.to_numpy(), strict=True)]
    columns = ["Change", *(_CHANGES[name] for name in changes)]
    return [
        blocks.heading("What a change would do to the totals, in the long run"),
        blocks.table(columns, rows, align="t".ljust(len(columns), "r")),
        blocks.note(
            "Here all gears share one selection ogive. Every fish that passes through the larger "
            "mesh is assumed to live."
            if len(mesh)
            else ""
        ),
    ]
