"""What Catchbook estimated, beside what the simulation knows."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from django.db.models import Count

from assessment.status import FULLY_FISHED, HEALTHY, NOT_ASSESSABLE, OVERFISHED
from server.common.months import show_month
from server.demo.coast import CENTRES, SPECIES, ZONES
from server.demo.sea import Sea
from server.fieldwork.models import CentreDay, Document
from server.landings.models import Release
from server.landings.query.desk_summaries import landings
from server.stocks.models import Stock

FIGURES = {"spr": ("SPR", 2), "m": ("M a year", 2), "linf": ("Linf cm", 1), "k": ("K a year", 2)}


def results(sea: Sea) -> str:
    return "\n\n".join([_survey(sea), _landings(sea), _stocks(sea), _left_to_do()])


def _survey(sea: Sea) -> str:
    days = CentreDay.objects.aggregate(all=Count("pk"), sent=Count("tablet"))
    return (
        f"A simulated coast of {len(ZONES)} zones and {len(CENTRES)} landing centres "
        f"(--seed {sea.seed} --today {sea.today}).\n"
        f"Of its {days['all']} centre-days, {days['sent']} came from tablets over HTTP "
        "and the rest from files."
    )


def _landings(sea: Sea) -> str:
    first, last = sea.whole_months[0], sea.whole_months[-1]
    truth = sea.true_landings()

    def beside_truth(*by: str) -> pd.DataFrame:
        table = landings(by, first, last).astype(dict.fromkeys(by, str))
        if not by:
            return table.assign(true_kg=truth["true_kg"].sum())
        return table.merge(truth.groupby(list(by), as_index=False)["true_kg"].sum())

    names = {each.code: each.name for each in SPECIES}
    rows = [
        *(_landings_row(row.zone, row) for row in beside_truth("zone").itertuples()),
        *(_landings_row(names[row.species], row) for row in beside_truth("species").itertuples()),
        *(_landings_row("Whole coast", row) for row in beside_truth().itertuples()),
    ]
    months = beside_truth("zone", "month")
    held = months["true_kg"].between(months["low_kg"], months["high_kg"]).sum()
    title = f"Landings in tonnes, {show_month(first)} to {show_month(last)}"
    return (
        _table([[title, "estimated", "95 % interval", "true", "error"], *rows])
        + f"\nMonth by month, the interval held the truth in {held} of {len(months)} zone-months."
    )


def _landings_row(name: str, row: Any) -> list[str]:
    return [
        f"  {name}" + (" (lacks data)" if row.missing else ""),
        f"{row.landings_kg / 1000:,.0f}",
        f"{row.low_kg / 1000:,.0f} to {row.high_kg / 1000:,.0f}",
        f"{row.true_kg / 1000:,.0f}",
        f"{100 * (row.landings_kg / row.true_kg - 1):+.1f} %",
    ]


def _stocks(sea: Sea) -> str:
    rows = [["Stock status, given a guess at M", "estimated", "95 % interval", "true"]]
    lacks = []
    for stock in Stock.objects.select_related("species"):
        run = stock.runs.latest("pk")
        status = run.summary["status"]
        population = sea.populations[stock.species.code]
        year = run.summary["year"] or sea.today.year
        true_status = _true_status(stock, population.spr(year))
        rows.append([f"  {stock}", status, "", true_status])
        if status == NOT_ASSESSABLE:
            failed = [each for each in run.read("result")["checklist"] if each["passed"] is False]
            lacks.append(f"{stock} is not assessable: {failed[0]['finding']}")
            continue
        true = vars(population.life) | {"spr": population.spr(year)}
        for name, (label, decimals) in FIGURES.items():
            found = run.summary["estimates"][name] | {"true": true[name]}
            shown = {key: "-" if x is None else f"{x:.{decimals}f}" for key, x in found.items()}
            interval = f"{shown['low']} to {shown['high']}"
            rows.append([f"    {label}", shown["value"], interval, shown["true"]])
        first = run.summary["by_year"][0]
        then = [f"{first['spr'][key]:.2f}" for key in ("value", "low", "high")]
        true_then = f"{population.spr(first['year']):.2f}"
        rows.append([f"    SPR in {first['year']}", then[0], " to ".join(then[1:]), true_then])
    meaning = "SPR is the stock's spawning as a share of what it would be without fishing."
    return "\n".join([_table(rows), meaning, *lacks])


def _true_status(stock: Stock, spr: float) -> str:
    if spr < stock.overfished_spr:
        return OVERFISHED
    return HEALTHY if spr >= stock.healthy_spr else FULLY_FISHED


def _left_to_do() -> str:
    waiting = CentreDay.objects.filter(state=CentreDay.State.WAITING)
    flagged = waiting.filter(flags__isnull=False).distinct().count()
    conflicts = Document.objects.filter(awaits_choice=True).count()
    returned = CentreDay.objects.filter(state=CentreDay.State.RETURNED).count()
    return (
        f"In the admin: {waiting.count()} centre-days to review ({flagged} flagged, {conflicts} "
        f"with a conflicting resend),\n{returned} returned to its tablet, "
        f"{Release.objects.count()} months released, and a report on each stock."
    )


def _table(rows: Sequence[Sequence[str]]) -> str:
    first, *others = (max(map(len, column)) for column in zip(*rows, strict=True))
    return "\n".join(
        "  ".join([name.ljust(first), *map(str.rjust, cells, others)]) for name, *cells in rows
    )
