"""The geometry of a length sample's chart, which a template draws as SVG."""

import math
from collections import Counter
from typing import Any

from server.common.axes import Axis, round_step
from server.fieldwork.schema import Body
from server.flags.wording import amount

LEFT, WIDTH, BASE, HEIGHT = 34, 350, 110, 100
MOST_TICKS = 8


def histogram(classes: list[Body], width_cm: float) -> dict[str, Any] | None:
    fish: Counter[float] = Counter()
    for each in classes:
        fish[each["lower_cm"]] += each["count"]
    if not (fish := +fish):
        return None
    first = max(min(fish) - width_cm, 0)
    last = max(fish) + 2 * width_cm
    scale = WIDTH / (last - first)
    tallest = max(fish.values())
    x = Axis(first, last, LEFT, LEFT + WIDTH)
    y = Axis(0, tallest, BASE, BASE - HEIGHT)
    bars = [
        {
            "x": x.text(lower),
            "y": y.text(count),
            "width": f"{max(width_cm * scale - 1, 1.5):.1f}",
            "height": f"{BASE - y.place(count):.1f}",
            "title": f"{amount(lower)}–{amount(lower + width_cm)} cm: {count} fish",
        }
        for lower, count in sorted(fish.items())
    ]
    step = round_step((last - first) / MOST_TICKS)
    ticks = [
        {"x": x.text(index * step), "label": amount(index * step)}
        for index in range(math.ceil(first / step), math.floor(last / step) + 1)
    ]
    return {"bars": bars, "ticks": ticks, "tallest": tallest}
