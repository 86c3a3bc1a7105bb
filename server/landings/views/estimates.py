"""The table and chart of estimates by any grouping, and its downloads."""

from dataclasses import replace
from html import escape
from typing import Any

import numpy as np
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.safestring import mark_safe

from assessment.survey import GROUPINGS
from server.access.roles import Ability, can, partial_view, zone_ids
from server.common.months import add_months, show_month, this_month
from server.common.near_matches import refuse_unknown
from server.frame.models import Gear, Species
from server.landings.compute.survey_from_records import Scope, surveyed_scope, zone_names
from server.landings.models import Label
from server.landings.present.exports import csv_chunks, csv_download
from server.landings.present.figures import Layout, numbered_remarks
from server.landings.present.names import NO_LABEL
from server.landings.present.two_way import sides, two_way
from server.landings.present.workbooks import Workbook, check_size
from server.landings.query.caveats import PLACES
from server.landings.query.estimate_tables import Figures
from server.landings.query.query_string import PARAMETERS, SOURCES, question_from
from server.landings.query.question import MEASURES, Question
from server.landings.views.links import days_link
from server.site.views import page, show

ROWS_ON_PAGE = 50
_LAYOUT = ("tonnes", "totals", "change")


@page(Ability.SEE_FIGURES)
def estimates(request: HttpRequest) -> HttpResponse:
    if not request.GET:
        return redirect(f"{request.path}?{_opening_query()}")
    question = _question(request)
    layout = replace(_layout(request), totals=True)
    listed = figures = Figures(question)
    if is_two_way := bool(request.GET.get("two_way")):
        figures = figures.asking(joins_labels=True)
        listed = figures.asking(by=sides(figures)[:1])
    paged = Paginator(range(len(listed)), ROWS_ON_PAGE).get_page(request.GET.get("page"))
    positions = np.array(paged.object_list, dtype=int)
    if request.GET.get("order") == "largest":
        positions = listed.largest(paged.end_index())[positions]

    total = layout.rows(figures.asking(by=())) if question.by and len(figures) else []
    crossed = two_way(figures, listed, positions, layout.rows) if is_two_way else {}
    rows = crossed["lines"] if crossed else layout.rows(figures, positions)
    shown = [*rows, *crossed.get("cells", ()), *crossed.get("columns", ()), *total]
    sees_records = can(request.user, Ability.SEE_RECORDS)
    for row in shown:
        labels = {name: row[name] for name in question.by if name in row}
        row["link"] = days_link(request.GET, labels) if sees_records else ""
    context = {
        **_choices(question, request.GET),
        **layout.chart(figures),
        "question": question,
        "layout": layout,
        "measure": layout.measure(figures),
        "page": paged,
        "rows": rows,
        "total": next(iter(total), None),
        "two_way": crossed,
        "remarks": numbered_remarks(shown),
        "behind": len(figures.behind),
    }
    return show(request, "landings/estimates.html", "Estimates", context)


@page(Ability.SEE_FIGURES)
def export_csv(request: HttpRequest) -> HttpResponseBase:
    table = _layout(request).whole_table(Figures(_question(request)))
    return csv_download("estimates", csv_chunks(table))


@page(Ability.SEE_FIGURES)
def export_excel(request: HttpRequest) -> HttpResponseBase:
    question = _question(request)
    figures = Figures(question)
    book = Workbook()
    own_zones = partial_view(request.user)
    check_size(len(figures))
    table = _layout(request).whole_table(figures)
    book.add_figures("Estimates", table)
    source = str(question.release or SOURCES["released" if question.released else "latest"])
    book.add_about(
        [
            ("Measure", MEASURES[question.measure]),
            ("Source", source),
            ("Status", ", ".join(table["status"].unique())),
            ("Months", " to ".join(figures.scope.period) if figures.scope else "none"),
            *((f"Only {name}", label or NO_LABEL) for name, label in question.only.items()),
            *([("Partial: only the zones", ", ".join(own_zones))] if own_zones else []),
            ("Limits", "95 %. A blank figure is one that the data can't support."),
            ("Made on", timezone.localdate().isoformat()),
        ]
    )
    return book.download("estimates")


def _question(request: HttpRequest) -> Question:
    refuse_unknown(request.GET, [*PARAMETERS, *_LAYOUT, "two_way", "order", "page"], "parameter")
    return question_from(request.GET, zone_ids(request.user, Ability.SEE_FIGURES))


def _layout(request: HttpRequest) -> Layout:
    return Layout(**{name: bool(request.GET.get(name)) for name in _LAYOUT})


def _opening_query() -> str:
    scope = surveyed_scope() or Scope(this_month(), this_month())
    first = max(add_months(scope.last, -11), scope.first)
    by = "month" if first < scope.last else "zone"
    return f"by={by}&from={show_month(first)}&to={show_month(scope.last)}"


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
    if chosen and chosen not in labels:  # a former name
        labels = labels | {chosen: chosen}
    # A loop in the template, or format_html, is too slow for a thousand species.
    rows = "".join(
        f'<option value="{escape(value)}"{" selected" * (value == chosen)}>{escape(text)}</option>'
        for value, text in labels.items()
    )
    return mark_safe(rows)
