"""What Catchbook estimated, beside what the simulation knows."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from django.db.models import Count

from assessment.status import NOT_ASSESSABLE
from assessment.wording import plain_percent
from server.common.months import show_month
from server.demo.coast import CENTRES, SPECIES, ZONES
from server.demo.fishery import plan
from server.demo.sea import Sea
from server.demo.stock_rows import stock_rows
from server.fieldwork.models import CentreDay, Document
from server.landings.models import Release
from server.landings.query.desk_summaries import landings
from server.stocks.models import Stock

_MEANINGS = (
    "The status is the class of the depletion: the spawners, as a share of those without fishing.\n"
    "The fishing is the class of the SPR: the share of a fish's spawning that it leaves.\n"
    "The true MSY is for births that never fall. The model expects them to, so its MSY is lower."
)


def results(sea: Sea) -> str:
    return "\n\n".join([_survey(sea), _landings(sea), _stocks(sea), _left_to_do(), plan()])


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
        plain_percent(row.landings_kg / row.true_kg - 1, decimals=1, sign="+"),
    ]


def _stocks(sea: Sea) -> str:
    rows = [["Stock status, given a guess at M", "estimated", "95 % interval", "true"]]
    lacks = []
    for stock in Stock.objects.select_related("species"):
        run = stock.runs.latest("pk")
        result = run.read("result")
        rows += stock_rows(sea, stock, run, result)
        if result["status"] == NOT_ASSESSABLE:
            failed = [each for each in result["checklist"] if each["passed"] is False]
            lacks.append(f"{stock} is not assessable: {failed[0]['finding']}")
    return "\n".join([_table(rows), _MEANINGS, *lacks])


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
