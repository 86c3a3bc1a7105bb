"""A map of the centres, sized by landings or coloured by how often each was visited."""

from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import Count, Q
from django.template.loader import render_to_string
from django.utils.html import format_html_join

from assessment.wording import counted, first_few
from server.common.months import show_month
from server.fieldwork.models import CentreDay
from server.frame.models import Placement
from server.landings.compute.survey_from_records import Scope
from server.landings.models import Estimate
from server.landings.present.measures import KG_A_TONNE
from server.landings.query.caveats import RELEASED, least_final
from server.landings.query.estimate_tables import Figures
from server.landings.templatetags.figures import amount
from server.publishing.coastline import CREDIT, WIDTH, View, land_path
from server.publishing.positions import astray

_SEA, _GREY = "#0369a1", "#6b7280"
# From how many centre-days each colour starts.
_COVERAGE = {
    0: ("#dc2626", "Not visited"),
    1: ("#f59e0b", "1 or 2 centre-days"),
    3: (_SEA, "3 or more"),
}
_CAPTIONS = {
    "landings": "The survey estimates classes of centres, so each circle is the mean for a centre "
    "of its zone and class, over the months that have figures.",
    "coverage": "Centres are drawn at random, so some go unvisited by chance.",
}
KINDS = tuple(_CAPTIONS)


def centre_map(
    figures: Figures, kind: str, *, shape: float = 0.9, withheld: Collection[tuple[Any, Any]] = ()
) -> dict[str, Any] | None:
    """Its `svg` and `caption`. None if no centre has a position.

    The centres of the `withheld` strata, each a zone's id and a name, get no figure.
    """
    if figures.scope is None:
        return None
    placed = _placements(figures.scope)
    centres = placed.drop_duplicates("centre").set_index("centre")
    located = centres.dropna(subset=["latitude", "longitude"])
    if located.empty:
        return None
    remarks = [_CAPTIONS[kind]]
    if kind == "landings":
        remarks += _caveats(figures)
    if unplaced := len(centres) - len(located):
        remarks.append(f"Centres with no position are left out: {unplaced:,}.")
    if (is_astray := astray(located)).any():
        names = first_few(sorted(located.loc[is_astray, "name"]))
        remarks.append(f"Left out, since their latitude or longitude looks wrong: {names}.")
        located = located[~is_astray]
    view = View.around(located["longitude"], located["latitude"], shape)
    located = located.assign(
        **dict(zip("xy", view.points(located["longitude"], located["latitude"]).T, strict=True))
    )
    marks, legend = (
        _by_landings(located, _kg_by_centre(figures, placed, withheld))
        if kind == "landings"
        else _by_coverage(located, figures.scope)
    )
    circles = format_html_join(
        "",
        '<circle cx="{}" cy="{}" r="{}" fill="{}"><title>{}: {}</title></circle>',
        marks[["x", "y", "r", "colour", "name", "text"]].round(1).to_numpy().tolist(),
    )
    context = {"width": WIDTH, "height": view.height, "land": land_path(view), "circles": circles}
    return {
        "svg": render_to_string("publishing/map.svg", context | {"legend": legend}),
        "caption": " ".join([*remarks, f"{CREDIT}."]),
    }


def _caveats(figures: Figures) -> list[str]:
    status = least_final(figures.basis.statuses(figures.zone_months))
    return [] if status == RELEASED else [f"Some or all of the figures are {status}."]


def _placements(scope: Scope) -> pd.DataFrame:
    rows = Placement.objects.filter(
        Q(last_month=None) | Q(last_month__gte=scope.first), first_month__lte=scope.last
    )
    if scope.zone_ids is not None:
        rows = rows.filter(zone__in=scope.zone_ids)
    columns = ["centre", "name", "latitude", "longitude", "zone_id", "stratum", "first", "last"]
    found = rows.order_by("centre").values_list(
        *("centre", "centre__code", "centre__latitude", "centre__longitude"),
        *("zone", "stratum", "first_month", "last_month"),
    )
    months = [
        (*row, show_month(first), show_month(last or scope.last)) for *row, first, last in found
    ]
    return pd.DataFrame(months, columns=columns)


def _kg_by_centre(
    figures: Figures, placed: pd.DataFrame, withheld: Collection[tuple[Any, Any]]
) -> pd.Series:
    stored = Estimate.objects.filter(pk__in=figures.zone_months["estimate"].tolist())
    raised = [
        (zone_id, show_month(month), stratum, weight * kg)
        for zone_id, month, days in stored.values_list("zone", "month", "days")
        for stratum, weight, kg in zip(
            days["stratum"], days["weight"], days["landings_kg"], strict=True
        )
        if kg is not None
    ]
    keys = ["zone_id", "month", "stratum"]
    strata = pd.DataFrame(raised, columns=[*keys, "kg"]).groupby(keys, as_index=False).sum()
    rows = placed.merge(strata).query("first <= month <= last")
    kg = (rows["kg"] / rows.groupby(keys)["kg"].transform("size")).groupby(rows["centre"]).sum()
    is_withheld = pd.MultiIndex.from_frame(rows[["zone_id", "stratum"]]).isin(list(withheld))
    return kg.drop(rows.loc[is_withheld, "centre"])


def _by_landings(centres: pd.DataFrame, kg: pd.Series) -> tuple[pd.DataFrame, list[Any]]:
    tonnes = kg.reindex(centres.index).astype(float) / KG_A_TONNE
    most = tonnes.max()
    widest = 18 if len(centres) < 200 else 9
    scale = widest / np.sqrt(most) if most > 0 else 0
    marks = centres.assign(
        r=np.maximum(scale * np.sqrt(tonnes.fillna(0)), 1.5).mask(tonnes.isna(), 3),
        colour=np.where(tonnes.isna(), _GREY, _SEA),
        text=[f"about {amount(float(f'{t:.2g}'))} t" if t == t else "no figure" for t in tonnes],
    )
    sizes = [float(f"{most / part:.1g}") for part in (1.5, 10)] if most > 0 else []
    legend = [(round(scale * np.sqrt(t), 1), _SEA, f"{amount(t)} t") for t in sizes]
    legend += [(3, _GREY, "No figure")] * bool(tonnes.isna().any())
    return marks.sort_values("r", ascending=False), legend


def _by_coverage(centres: pd.DataFrame, scope: Scope) -> tuple[pd.DataFrame, list[Any]]:
    days = CentreDay.objects.usable().filter(scope.condition())
    counts = pd.Series(dict(days.values_list("centre").annotate(Count("pk"))), dtype=float)
    visits = counts.reindex(centres.index).fillna(0).astype(int)
    marks = centres.assign(
        r=6 if len(centres) < 200 else 3,
        colour=[_COVERAGE[max(start for start in _COVERAGE if start <= n)][0] for n in visits],
        text=[counted(count, "centre-day") for count in visits],
    )
    return marks, [(6, *each) for each in _COVERAGE.values()]
