"""One stock's verdicts and figures beside the truth, as rows of the demo's table."""

from typing import Any

from assessment.status import FULLY_FISHED, HEALTHY, NOT_ASSESSABLE, OVERFISHED
from server.demo.sea import Sea
from server.landings.present.measures import KG_A_TONNE
from server.stocks.models import Run, Stock
from server.stocks.verdicts import FISHING_WORDS, described

Rows = list[list[str]]

_STATUSES = (OVERFISHED, FULLY_FISHED, HEALTHY)
# Each figure's label and decimals.
_FIGURES = {
    "depletion": ("Depletion", 2),
    "spr": ("SPR", 2),
    "msy_t": ("MSY tonnes", 0),
    "m": ("M a year", 2),
    "linf": ("Linf cm", 1),
    "k": ("K a year", 2),
}


def stock_rows(sea: Sea, stock: Stock, run: Run, result: dict[str, Any]) -> Rows:
    code = stock.species.code
    population = sea.populations[code]
    year = result["year"] or sea.today.year
    true = vars(population.life) | {
        "depletion": population.depletion(year),
        "spr": population.spr(year),
        "msy_t": sea.true_msy_kg(code, year) / KG_A_TONNE,
    }

    def true_class(figure: str) -> int:
        return sum(true[figure] >= limit for limit in (stock.overfished_spr, stock.healthy_spr))

    found = described(run)
    doubt = _doubt(found["in_doubt_with"])
    rows = [[f"  {stock}", found["status"], doubt, _STATUSES[true_class("depletion")]]]
    if found["status"] == NOT_ASSESSABLE:
        return rows
    true_fishing = list(FISHING_WORDS.values())[true_class("spr")]
    doubt = _doubt(found["fishing_in_doubt_with"])
    rows.append(["    Fishing", found["fishing_words"], doubt, true_fishing])
    for name, (label, decimals) in _FIGURES.items():
        rows.append(_row(label, result["estimates"].get(name, {}), true[name], decimals))
    first = result["by_year"][0]
    rows.append(_row(f"SPR in {first['year']}", first["spr"], population.spr(first["year"])))
    if vpa := result["parts"].get("vpa"):
        years = range(vpa["first_year"], vpa["last_year"] + 1)
        true_f = population.f_of_lengths(years, vpa["from_length"], vpa["to_length"])
        label = f"VPA's F, {years[0]} to {years[-1]}"
        rows.append(_row(label, {"value": vpa["selected_f"]}, true_f))
    return rows


def _doubt(rival: str) -> str:
    return f"in doubt: or {rival}" if rival else ""


def _row(label: str, estimate: dict[str, Any], true: float, decimals: int = 2) -> list[str]:
    value, low, high, truth = (
        "-" if each is None else f"{each:,.{decimals}f}"
        for each in (*map(estimate.get, ("value", "low", "high")), true)
    )
    return [f"    {label}", value, "" if low == "-" else f"{low} to {high}", truth]
