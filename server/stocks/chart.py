"""A run's status by year, laid out for the SVG of `stocks/chart.html`."""

from typing import Any

LEFT, RIGHT, TOP, BOTTOM = 60, 880, 10, 220
_MOST_LABELS = 12


def status_chart(summary: dict[str, Any]) -> dict[str, Any] | None:
    """None for a run with fewer than two years, such as any from before runs had years."""
    years = summary.get("by_year", [])
    if len(years) < 2:
        return None
    first, last = years[0]["year"], years[-1]["year"]
    limits = summary["settings"]["overfished_spr"], summary["settings"]["healthy_spr"]

    def x(year: int) -> int:
        return round(LEFT + 20 + (RIGHT - LEFT - 40) * (year - first) / (last - first))

    def y(spr: float) -> int:
        return round(BOTTOM - (BOTTOM - TOP) * spr)

    def points(name: str, order: int = 1) -> str:
        known = [each for each in years[::order] if each["spr"][name] is not None]
        return " ".join(f"{x(each['year'])},{y(each['spr'][name])}" for each in known)

    zones = zip(
        ("Overfished", "Fully fished", "Healthy"),
        ("#fee2e2", "#fef3c7", "#dcfce7"),
        (0, *limits),
        (*limits, 1),
        strict=True,
    )
    return {
        "left": LEFT,
        "width": RIGHT - LEFT,
        "right": RIGHT,
        "zones": [
            {
                "name": name,
                "colour": colour,
                "y": y(high),
                "height": y(low) - y(high),
                "middle": y((low + high) / 2),
            }
            for name, colour, low, high in zones
        ],
        "ticks": [(f"{spr:g}", y(spr)) for spr in (0, *limits, 1)],
        "labels": [
            (str(year), x(year))
            for year in range(last, first - 1, -1 - (last - first) // _MOST_LABELS)
        ],
        "band": f"{points('low')} {points('high', -1)}",
        "line": points("value"),
        "marks": [each | {"x": x(each["year"]), "y": y(each["spr"]["value"])} for each in years],
    }
