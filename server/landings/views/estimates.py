"""The table and chart of estimates by any grouping, and its downloads."""

from html import escape
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from django.core.paginator import Paginator
from django.http import (
    HttpRequest,
    HttpResponse,
    HttpResponseBase,
    QueryDict,
    StreamingHttpResponse,
)
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.safestring import mark_safe

from assessment.survey import GROUPINGS, month_range
from server.access.roles import Ability, partial_view, zone_ids
from server.common.months import add_months, show_month, this_month
from server.common.near_matches import refuse_unknown
from server.frame.models import Gear, Species
from server.landings.caveats import PLACES
from server.landings.charts import COLOURS, Point, bar_chart, line_chart
from server.landings.exports import csv_chunks, excel_bytes
from server.landings.figures import MEASURES, Figures, Question
from server.landings.models import Label
from server.landings.questions import NO_LABEL, PARAMETERS, SOURCES, question_from
from server.landings.reading import Scope, surveyed_scope, zone_names
from server.landings.views.labels import days_link, names_of
from server.site.views import page, show

ROWS_ON_PAGE = 50
MOST_BARS = 12
IMPRECISE_CV = 0.5
# For each measure: its unit, and the columns of its value, SE, limits, CV and imputed share.
_KG = ("se_kg", "low_kg", "high_kg", "cv", "imputed_share")
_COLUMNS = {
    "landings": ("kg", ("landings_kg", *_KG)),
    "catch_rate": ("kg a trip", ("catch_rate_kg", *_KG)),
    "effort": (
        "trips",
        ("trips", "se_trips", "low_trips", "high_trips", "cv_trips", "imputed_share_hours"),
    ),
}
_HEADINGS = {"landings": "Landings (kg)", "catch_rate": "Kg a trip", "effort": "Trips"}
_SHOWN = ("value", "se", "low", "high", "cv", "imputed")


@page(Ability.SEE_FIGURES)
def estimates(request: HttpRequest) -> HttpResponse:
    if not request.GET:
        return redirect(f"{request.path}?{_opening_query()}")
    question = _question(request)
    figures = Figures(question)
    rows = Paginator(range(len(figures)), ROWS_ON_PAGE).get_page(request.GET.get("page"))
    positions = np.array(rows.object_list, dtype=int)
    if request.GET.get("order") == "largest":
        positions = figures.largest(rows.end_index())[positions]
    shown = _rows(figures, positions)
    remarks: dict[str, int] = {}
    for row in shown:
        row["link"] = days_link(request.GET, {name: row[name] for name in question.by})
        row["imprecise"] = row["cv"] > IMPRECISE_CV
        for kind in ("missing", "notes"):
            if row[kind]:
                row[f"{kind}_mark"] = remarks.setdefault(row[kind], len(remarks) + 1)
    context = {
        **_choices(question, request.GET),
        **_chart(figures),
        "question": question,
        "heading": _HEADINGS[question.measure],
        "page": rows,
        "rows": shown,
        "remarks": remarks,
        "behind": len(figures.behind),
    }
    return show(request, "landings/estimates.html", "Estimates", context)


@page(Ability.SEE_FIGURES)
def export_csv(request: HttpRequest) -> HttpResponseBase:
    table = Figures(_question(request)).table()
    # The byte-order mark makes Excel read names in any script.
    chunks = chain(["\N{ZERO WIDTH NO-BREAK SPACE}"], csv_chunks(table))
    return StreamingHttpResponse(chunks, "text/csv; charset=utf-8", headers=_attachment("csv"))


@page(Ability.SEE_FIGURES)
def export_excel(request: HttpRequest) -> HttpResponse:
    question = _question(request)
    figures = Figures(question)
    own_zones = partial_view(request.user)
    about = [
        ("Measure", MEASURES[question.measure]),
        ("Source", str(question.release or SOURCES["released" if question.released else "latest"])),
        ("Months", " to ".join(figures.scope.period) if figures.scope else "none"),
        *((f"Only {name}", label or NO_LABEL) for name, label in question.only.items()),
        *([("Partial: only the zones", ", ".join(own_zones))] if own_zones else []),
        ("Limits", "95 %. A blank figure is one that the data can't support."),
        ("Made on", timezone.localdate().isoformat()),
    ]
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    return HttpResponse(excel_bytes(figures.table(), about), kind, headers=_attachment("xlsx"))


def _question(request: HttpRequest) -> Question:
    refuse_unknown(request.GET, [*PARAMETERS, "order", "page"], "parameter")
    return question_from(request.GET, zone_ids(request.user, Ability.SEE_FIGURES))


def _attachment(extension: str) -> dict[str, str]:
    return {"Content-Disposition": f'attachment; filename="estimates.{extension}"'}


def _opening_query() -> str:
    scope = surveyed_scope() or Scope(this_month(), this_month())
    first = max(add_months(scope.last, -11), scope.first)
    by = "month" if first < scope.last else "zone"
    return f"by={by}&from={show_month(first)}&to={show_month(scope.last)}"


def _rows(figures: Figures, positions: np.ndarray) -> list[dict[str, Any]]:
    """These rows with the same keys for every measure, and their labels' `names`."""
    question, table = figures.question, figures.table(positions)
    columns = dict(zip(_SHOWN, _COLUMNS[question.measure][1], strict=True))
    rows = table.assign(**{key: table[name] for key, name in columns.items()}).to_dict("records")
    names = {name: names_of(name, table[name].tolist()) for name in question.by}
    for row in rows:
        row["names"] = [names[name][row[name]] for name in question.by]
    return rows


def _point(label: str, row: dict[str, Any]) -> Point:
    return Point(label, row["value"], row["low"], row["high"], bool(row["missing"]))


def _chart(figures: Figures) -> dict[str, Any]:
    """Lines through the months for a few series; otherwise bars of the largest rows."""
    by, sums = figures.question.by, figures.sums
    unit = _COLUMNS[figures.question.measure][0]
    if not by or len(sums) < 2 or figures.scope is None:
        return {}
    others = [name for name in by if name not in ("year", "month")]
    months = month_range(*figures.scope.period)
    if "month" not in by or len(others) > 1 or len(months) < 2:
        largest = figures.largest(MOST_BARS)
        points = [_point(", ".join(row["names"]), row) for row in _rows(figures, largest)]
        return {"bars": bar_chart(points, unit), "chart_of": len(sums), "charted": len(points)}
    key = sums[others[0]] if others else pd.Series("", sums.index)
    totals = sums["total"].groupby(key, observed=True).sum()
    series: dict[str, list[Point]] = {}
    for row in _rows(figures, np.flatnonzero(key.isin(totals.nlargest(len(COLOURS)).index))):
        name = row["names"][by.index(others[0])] if others else ""
        series.setdefault(name, []).append(_point(row["month"], row))
    chart = line_chart(months, series, unit)
    return {"lines": chart, "chart_of": len(totals), "charted": len(series)}


def _choices(question: Question, parameters: QueryDict) -> dict[str, Any]:
    """What the form offers. Code lists are cut down to the codes that were ever landed."""
    places = zone_names(question.zone_ids)
    options = {name: {label: label for label in sorted(set(places[name]))} for name in PLACES}
    for model, name, parent in ((Gear, "gear", "sector"), (Species, "species", "group")):
        landed = model._default_manager.filter(code__in=Label.objects.values("text"))
        rows = list(landed.order_by("name", "code").values_list("code", "name", parent))
        options[name] = {
            code: code if text in ("", code) else f"{text} ({code})" for code, text, _ in rows
        }
        options[parent] = {label: label for label in sorted({row[2] or NO_LABEL for row in rows})}
    return {
        "measures": MEASURES,
        "sources": SOURCES,
        "groupings": GROUPINGS,
        "filters": [
            (name, _options(labels, parameters.get(name))) for name, labels in options.items()
        ],
    }


def _options(labels: dict[str, str], chosen: str | None) -> str:
    # A loop in the template, or format_html, is too slow for a thousand species.
    rows = "".join(
        f'<option value="{escape(value)}"{" selected" * (value == chosen)}>{escape(text)}</option>'
        for value, text in labels.items()
    )
    return mark_safe(rows)
