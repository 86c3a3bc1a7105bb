"""Numbers for reading. One that is unknown is a dash, never a zero."""

import math
from html import escape
from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.safestring import mark_safe

from assessment import wording
from server.fieldwork.models import CentreDay
from server.landings.present.measures import rounded_to_error
from server.landings.query.caveats import PROVISIONAL, RELEASED

register = template.Library()
UNKNOWN = "–"
WIDEST = 1000
Row = dict[str, Any]


def _is_unknown(value: object) -> bool:
    return not isinstance(value, int | float) or math.isnan(value)


@register.filter
def amount(value: float, sign: str = "") -> str:
    if _is_unknown(value):
        return UNKNOWN
    decimals = 0 if abs(value) >= 100 or value == round(value) else 1 if abs(value) >= 1 else 3
    return f"{value:{sign},.{decimals}f}"


@register.simple_tag
def interval(low: float, high: float) -> str:
    if _is_unknown(high) or high <= 0:
        return UNKNOWN
    # One degree of freedom can give limits from a basketful to the world's catch.
    return "too wide to state" if high > WIDEST * low else f"{amount(low)} to {amount(high)}"


@register.simple_tag
def rounded(part: float, row: Row) -> str:
    """A part of a row's figure, with no more digits than that has."""
    return amount(rounded_to_error(part, row["figure"], row["se"]))


@register.filter
def percent(share: float, sign: str = "") -> str:
    if _is_unknown(share):
        return UNKNOWN
    is_small = 0 < abs(share) < 0.095
    return wording.percent(share, decimals=int(is_small), sign=sign)


@register.inclusion_tag("landings/figure.html")
def figure(row: Row, unit: str) -> Row:
    """A headline: one of a `Layout`'s rows with its interval, and every caveat written out."""
    return {"row": row, "unit": unit}


@register.simple_tag
def status_badge(status: str) -> str:
    tone = {RELEASED: " cb-good", PROVISIONAL: ""}.get(status, " cb-warn")
    return format_html('<span class="cb-badge{}">{}</span>', tone, status)


@register.simple_tag
def marks(row: Row) -> str:
    """The caveats of a figure in a table, whose page includes `landings/remarks.html`."""
    links = [
        (tone, row[f"{kind}_mark"], row[kind], words)
        for kind, words, tone in (("missing", "lacks data", " cb-warn"), ("notes", "note", ""))
        if row.get(kind)
    ]
    link = ' <a class="cb-badge{0}" href="#remark-{1}" title="{2}">{3} ({1})</a>'
    status = status_badge(row["status"]) if row.get("status") else ""
    return format_html("{}{}", status, format_html_join("", link, links))


@register.simple_tag
def day_link(day: CentreDay) -> str:
    address = reverse("review:day", args=[day.pk])
    return format_html('<a href="{}">{}, {}</a>', address, day.centre, day.date.isoformat())


@register.simple_tag
def two_way_cell(row: Row | None, usual_status: str) -> str:
    """A page has over a thousand, too many for a template each."""
    if not row:
        return mark_safe("<td></td>")
    shown = amount(row["figure"])
    if row["link"]:
        shown = f'<a href="{escape(row["link"])}">{shown}</a>'
    numbers = [row[f"{kind}_mark"] for kind in ("missing", "notes") if row[kind]]
    links = ",".join(f'<a href="#remark-{number}">{number}</a>' for number in numbers)
    if links:  # In brackets, or a copied table would take the number for one more digit.
        shown += f"<sup>({links})</sup>"
    lines = [shown, _small(f"± {amount(row['se'])}")]
    if row["imprecise"]:
        lines.append(f'<span class="cb-badge cb-warn">CV {percent(row["cv"])}</span>')
    if row.get("verdict"):
        change = "" if _is_unknown(row["change"]) else f"{percent(row['change'], '+')}, "
        lines.append(_small(change + row["verdict"]))
    if row["status"] != usual_status:
        lines.append(status_badge(row["status"]))
    tone = " cb-warn" * bool(row["missing"])
    return mark_safe(f'<td class="cb-number{tone}">{"<br>".join(lines)}</td>')


def _small(text: str) -> str:
    return f'<span class="cb-quiet cb-small">{escape(text)}</span>'
