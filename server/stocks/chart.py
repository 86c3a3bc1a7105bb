"""A run's two verdicts by year, laid out for the SVG of `stocks/chart.html`."""

from typing import Any

from assessment.status.outcome import MEDIAN_DEPLETION
from server.common.axes import Axis, labelled
from server.stocks.verdicts import FISHING_WORDS, TONES

# With more years than this, marks would run together.
_MOST_LARGE_MARKS = 25
_FIGURES = {
    "depletion": (
        "Depletion",
        "The spawning stock, as a share of what the same young fish would have made unfished.",
    ),
    "spr": ("SPR", "The share of a fish's lifetime spawning that the year's fishing leaves."),
}


def status_charts(summary: dict[str, Any]) -> list[dict[str, Any]]:
    """None for a run with fewer than two years, such as any from before runs had years."""
    if len(summary.get("by_year", [])) < 2:
        return []
    if "fishing" not in summary:
        return [_chart(summary, "The status, by the earlier rule", "spr", "status")]
    fishing = _chart(summary, "The fishing", "spr", "fishing")
    if summary["status_rule"] != MEDIAN_DEPLETION:
        return [fishing]
    return [_chart(summary, "The stock's size", "depletion", "status"), fishing]


def _chart(summary: dict[str, Any], title: str, figure: str, verdict: str) -> dict[str, Any]:
    years = [each for each in summary["by_year"] if (each[figure] or {}).get("value") is not None]
    label, meaning = _FIGURES[figure]
    classes = FISHING_WORDS.values() if verdict == "fishing" else TONES
    first = summary["by_year"][0]["year"]
    last = summary["by_year"][-1]["year"]
    limits = summary["settings"]["overfished_spr"], summary["settings"]["healthy_spr"]
    x = Axis(first, last, 3, 97).place
    y = Axis.upward(1).place

    def points(name: str, order: int = 1) -> str:
        known = [each for each in years[::order] if each[figure][name] is not None]
        return " ".join(f"{x(each['year'])},{y(each[figure][name])}" for each in known)

    zones = zip(
        map(str.capitalize, classes),
        ("#fee2e2", "#fef3c7", "#dcfce7"),
        (0, *limits),
        (*limits, 1),
        strict=True,
    )
    return {
        "title": title,
        "label": label,
        "meaning": meaning,
        "zones": [
            {
                "name": name,
                "colour": colour,
                "y": y(high),
                "height": y(low) - y(high),
            }
            for name, colour, low, high in zones
        ],
        "ticks": [(f"{share:g}", y(share)) for share in (0, *limits, 1)],
        "labels": [(str(year), x(year)) for year in labelled(range(last, first - 1, -1))],
        "band": f"{points('low')} {points('high', -1)}",
        "line": points("value"),
        "radius": 5 if len(years) <= _MOST_LARGE_MARKS else 2,
        "marks": [
            {
                "x": x(each["year"]),
                "y": y(each[figure]["value"]),
                "text": f"{each['year']}: {each[verdict]}, {label} {each[figure]['value']:.2f}",
            }
            for each in years
        ],
    }
