"""The scientist's part: the manuals' analyses of growth, mortality and the stock."""

from __future__ import annotations

import calendar
from functools import partial

import pandas as pd

from assessment.growth import ElefanFit, GrowthCurve
from assessment.integrated import IntegratedFit
from assessment.report import _standard_plots as plots
from assessment.report import blocks
from assessment.report._messages import of_methods, without_code
from assessment.report._science_plots import draw_selection
from assessment.report._year_plots import series_of
from assessment.report._year_sections import thinned
from assessment.report.blocks import Block
from assessment.report.canvas import figure, result_figure
from assessment.report.context import ReportContext
from assessment.report.words import MISSING, name_of, rounded, with_interval
from assessment.selectivity import RecruitmentPattern
from assessment.status import Estimate, StockAssessment
from assessment.status.standard import TONNES, StandardCatchCurve, StandardSlicedVpa, StandardVpa
from assessment.wording import counted, percent

_MOST_VPA_ROWS = 20
_FEWEST_MONTHS = 3
_HEIGHT = 1.8
# The methods note that a few fish exceed L∞. That is normal, and no caution.
_USUAL = "A few fish"


def side_by_side(assessment: StockAssessment) -> Block | None:
    if assessment.comparison is None:
        return None
    table = assessment.comparison.dropna(axis="columns", how="all").set_index("method")
    rows = [
        [
            method,
            *(
                rounded(value, 3 if name in ("linf", "phi_prime") else 2)
                for name, value in row.items()
            ),
        ]
        for method, row in table.iterrows()
    ]
    columns = [name_of(name) + (" (t)" if name.endswith("_t") else "") for name in table]
    return blocks.section(
        "The methods side by side",
        blocks.paragraph(assessment.agreement),
        blocks.table(["Method", *columns], rows, align="t".ljust(len(columns) + 1, "r")),
        blocks.note(
            "The status comes from the first row alone. All the other methods except ELEFAN use "
            "its growth and M, so they do not check those values. The F of a VPA is the mean for "
            "the well-selected lengths in the last three years. Thompson and Bell's MSY assumes "
            "constant recruitment.",
            "On simulated stocks, ELEFAN often finds K too low, and the VPAs find F too low.",
            "Methods agree here if φ′ is within 0.2, Z within 35 % and SPR within 0.15.",
        ),
    )


def growth(assessment: StockAssessment) -> Block | None:
    lengths = assessment.lengths
    if lengths.dates is None:
        return None
    months = lengths.dates[lengths.counts.any(axis=0)].astype("datetime64[M]").astype(int) % 12
    if len(set(months)) < _FEWEST_MONTHS:
        return None
    searched = assessment.parts.get("elefan")
    curves: dict[str, GrowthCurve] = {}
    if assessment.growth is not None:
        is_given = assessment.settings.linf and assessment.method != "integrated"
        curves["Given" if is_given else name_of(assessment.method)] = assessment.growth
    peaks = None
    if isinstance(searched, ElefanFit):
        curves["ELEFAN"] = searched.curve
        pooled = "" if assessment.method == "elefan" else " The years are pooled into one."
        peaks = figure(
            "ELEFAN's peaks and troughs",
            "Peaks point right and troughs left. The curve scores Rn "
            f"{searched.score:.3f}.{pooled}",
            searched.plot,
            wide=True,
            height=_HEIGHT,
        )
    rows = [[name, *map(rounded, (x.linf, x.k, x.phi_prime))] for name, x in curves.items()]
    samples = figure(
        "Growth curves over the length samples",
        f"Up to {plots.MONTHS_DRAWN} of the latest months are shown. Each is scaled to its "
        "fullest class." + (" Each line is a cohort." if curves else ""),
        partial(plots.draw_growth, assessment=assessment),
        wide=True,
        height=2.4,
    )
    return blocks.section(
        "Growth",
        blocks.table(["Method", "L∞ (cm)", "K per year", "φ′"], rows, align="trrr"),
        blocks.figures(samples),
        blocks.figures(peaks),
        caveats(assessment, "elefan"),
    )


def mortality(assessment: StockAssessment, context: ReportContext) -> Block | None:
    parts = assessment.parts
    line = parts.get("catch_curve")
    ogive = parts.get("ogive")
    lack = assessment.left_out.get("catch_curve")
    by_gear = _f_by_gear(assessment, context)
    return blocks.section(
        "Mortality, selection and recruitment",
        _rates(line) if isinstance(line, StandardCatchCurve) else None,
        blocks.paragraph(
            f"There is no catch curve. {without_code(lack)}" if lack and ogive else ""
        ),
        caveats(assessment, "catch_curve", "ogive"),
        blocks.figures(
            result_figure(line, "Z is the slope through the filled points."),
            result_figure(ogive, "The share of each length that the gears keep."),
            _recruitment(assessment),
            _fitted_selection(assessment),
        ),
        by_gear and blocks.heading("Fishing mortality by gear"),
        by_gear,
    )


def _rates(line: StandardCatchCurve) -> Block | None:
    z, interval = with_interval(Estimate(line.z, line.z_low, line.z_high))
    lengths = f"Catch curve from {line.from_length:g} to {line.to_length:g} cm"
    water = f"Pauly's formula, at {line.temperature:g} °C"
    if line.is_temperature_assumed:
        water += " (assumed, as no temperature was given)"
    rows = [
        ["Z", z, lengths + ("" if interval == MISSING else f"; 95 % interval {interval}")],
        ["M", rounded(line.m, 2), "The value used"],
        ["M", rounded(line.m_pauly, 2), water],
        ["M", rounded(line.m_then, 2), "The formula of Then and others"],
        ["F", rounded(line.f, 2), "Z minus the M used"],
        ["E", rounded(line.exploitation, 2), "The exploitation rate, F/Z"],
    ]
    return blocks.table(["Rate", "Estimate", "From"], rows, align="lrt")


def _recruitment(assessment: StockAssessment) -> Block | None:
    pattern = assessment.parts.get("recruitment_pattern")
    if not isinstance(pattern, RecruitmentPattern):
        return None
    caption = f"{counted(pattern.pulses, 'pulse')} a year"
    if pattern.peak_month:
        caption += f", with the peak in {calendar.month_name[pattern.peak_month]}"
    caption += ". The age at length zero is unknown, so trust the shape more than the months."
    return result_figure(pattern, caption)


def _fitted_selection(assessment: StockAssessment) -> Block | None:
    if assessment.value("l50") is None or assessment.value("maturity_length") is None:
        return None
    return figure(
        "Selection and maturity",
        "Selection is from the method that gave the status. If it lies left of the maturity "
        "curve, fish are caught before they breed.",
        partial(draw_selection, assessment=assessment),
    )


def _f_by_gear(assessment: StockAssessment, context: ReportContext) -> Block | None:
    f = assessment.value("f")
    total = sum(context.gear_shares.values())
    if f is None or total <= 0 or assessment.method == "integrated":
        return None
    shares = sorted(context.gear_shares.items(), key=lambda pair: -pair[1])
    rows = [[gear, percent(share / total), rounded(f * share / total, 2)] for gear, share in shares]
    return blocks.table(["Gear", "Share of the catch", "F per year"], rows, align="lrr")


def vpa(assessment: StockAssessment) -> Block | None:
    result = assessment.parts.get("vpa")
    if not isinstance(result, StandardVpa):
        return None
    step = -(-len(result.table) // _MOST_VPA_ROWS)
    rows = [
        [
            f"{row.lower:g}",
            *map(rounded, (row.catch, row.numbers, row.biomass)),
            *(rounded(rate, 2) for rate in (row.exploitation, row.f, row.z)),
        ]
        for row in result.table.iloc[::step].itertuples()
    ]
    years = " to ".join(map(str, dict.fromkeys((result.first_year, result.last_year))))
    columns = ["From (cm)", "Catch", "Survivors", f"Biomass ({result.unit})", "F/Z", "F", "Z"]
    return blocks.section(
        "VPA by length",
        blocks.paragraph(
            f"This uses the mean yearly catch of {years}." if result.last_year else "",
            f"F is {rounded(result.selected_f, 2)} per year on the well-selected lengths, from "
            f"{result.from_length:g} to {result.to_length:g} cm.",
            f"The longest fish are given an F/Z of {rounded(result.terminal_exploitation, 2)}.",
        ),
        caveats(assessment, "vpa"),
        blocks.figures(
            figure(
                "Biomass and numbers by length",
                "The last class also holds all longer fish.",
                partial(plots.draw_vpa_stock, vpa=result),
            ),
            figure(
                "F by length",
                "The well-selected lengths are shaded.",
                partial(plots.draw_vpa_f, vpa=result),
            ),
        ),
        blocks.table(columns, rows, align="lrrrrrr"),
        blocks.note(
            f"One class in {step} is listed. The workbook has all the classes." if step > 1 else ""
        ),
    )


def sliced_vpa(assessment: StockAssessment) -> Block | None:
    result = assessment.parts.get("sliced_vpa")
    if not isinstance(result, StandardSlicedVpa):
        return None
    years = result.by_year
    relative = years.assign(recruits=years["recruits"] / years["recruits"].mean())
    weight = "spawning_biomass" if years["spawning_biomass"].notna().any() else "biomass"
    model = _model_series(assessment, result)

    def plot(name: str, title: str, caption: str, label: str) -> Block:
        draw = partial(
            plots.draw_beside_model, years=relative, name=name, model=model.get(name), label=label
        )
        return figure(title, caption, draw, across=3, height=_HEIGHT)

    shown = years.dropna(axis="columns", how="all")
    headings = {
        "f": "F",
        "model_f": "The model's F",
        "recruits": "Recruits",
        "biomass": f"Biomass ({result.unit})",
        "spawning_biomass": f"Spawners ({result.unit})",
    }
    names = [name for name in headings if name in shown]
    rows = [
        [str(row["year"]), *(rounded(row[x], 2) for x in names), percent(row["assumed_share"])]
        for row in thinned(shown.to_dict("records"))
    ]
    columns = ["Year", *(headings[name] for name in names), "Assumed"]
    return blocks.section(
        "VPA of monthly cohorts",
        blocks.paragraph(
            "The growth curve divides each month's catch into cohorts. Each cohort is calculated "
            "backwards from its last catch, so no steady state is needed. “Assumed” is the share "
            "of a year's fish that are still alive when the data ends. Hollow dots mark years in "
            "which that is over a half."
        ),
        caveats(assessment, "sliced_vpa"),
        blocks.figures(
            plot("f", "F", "On the well-selected lengths.", "F per year"),
            plot(
                "recruits",
                "Recruits",
                "The VPA counts them at an older age.",
                "Multiple of the mean",
            ),
            plot(weight, name_of(weight), "The year's mean.", result.unit.capitalize()),
            across=3,
        ),
        blocks.table(columns, rows, align="l".ljust(len(columns), "r")),
    )


def _model_series(assessment: StockAssessment, vpa: StandardSlicedVpa) -> dict[str, pd.DataFrame]:
    fit = assessment.parts.get("integrated")
    if not isinstance(fit, IntegratedFit):
        return {}
    years = vpa.by_year.set_index("year")
    recruits = series_of(fit.table, "recruits").reindex(years.index)
    mean = recruits["value"][years["recruits"].notna()].mean()
    series = {
        "f": years["model_f"].to_frame("value").reindex(columns=recruits.columns),
        "recruits": recruits / mean,
    }
    if vpa.unit == TONNES:
        series["spawning_biomass"] = series_of(fit.table, "spawning_t")
    return series


def caveats(assessment: StockAssessment, *names: str) -> Block | None:
    """What these methods warn of, beyond the cautions at the front."""
    return blocks.bullets(
        of_methods(
            warning
            for name in names
            if name in assessment.parts
            for warning in assessment.parts[name].warnings
            if warning not in assessment.warnings and not warning.startswith(_USUAL)
        )
    )
