"""The ticks and labels of a chart's scales, written straight as SVG.

matplotlib chooses and formats the ticks. Having it also draw them takes half of a report's time for
plots, as it builds five objects for each tick and measures each label several times.
"""

from __future__ import annotations

from html import escape

import numpy as np
from matplotlib.axis import Axis
from matplotlib.colors import to_hex

# In points.
_TICK = 2.5
_GAP = 2.5
_LETTER_HEIGHT = 5.2
_LETTER_WIDTH = 4.3
_LINE_HEIGHT = 11


def scale_svg(axis: Axis, height: float, colour: str) -> str:
    """One linear scale of a figure that was drawn at 72 dots an inch, and is `height` dots high."""
    places = np.asarray(axis.get_majorticklocs())
    formatter = axis.get_major_formatter()
    labels = np.array(formatter.format_ticks(list(places)), dtype=str)
    start, end = axis.get_view_interval()
    shares = (places - start) / (end - start)
    is_inside = (shares > -1e-9) & (shares < 1 + 1e-9)
    ticks = list(zip(shares[is_inside], labels[is_inside], strict=True))
    title = f"{axis.get_label_text()} {formatter.get_offset()}".strip()
    title_colour = to_hex(axis.label.get_color())
    box = axis.axes.bbox
    bottom = height - box.y0

    if axis is axis.axes.xaxis:
        baseline = bottom + _TICK + _GAP + _LETTER_HEIGHT + 1
        marks = [f"M{box.x0 + share * box.width:.2f} {bottom:.2f}v{_TICK}" for share, _ in ticks]
        texts = [_text(text, box.x0 + share * box.width, baseline, colour) for share, text in ticks]
        texts.append(_text(title, box.x0 + box.width / 2, baseline + _LINE_HEIGHT, title_colour))
    else:
        is_right = axis.get_label_position() == "right"
        edge, outward, anchor = (box.x1, 1, "start") if is_right else (box.x0, -1, "end")
        marks = [f"M{edge:.2f} {bottom - x * box.height:.2f}h{outward * _TICK}" for x, _ in ticks]
        beside = edge + outward * (_TICK + _GAP)
        texts = [
            _text(text, beside, bottom - share * box.height + _LETTER_HEIGHT / 2, colour, anchor)
            for share, text in ticks
        ]
        widest = _LETTER_WIDTH * max((len(text) for _, text in ticks), default=0)
        baseline = beside + outward * (widest + _GAP + 1) + is_right * _LETTER_HEIGHT
        baseline = float(np.clip(baseline, _LETTER_HEIGHT + 1, axis.axes.figure.bbox.width - 2))
        texts.append(_text(title, baseline, bottom - box.height / 2, title_colour, angle=-90))
    path = f'<path d="{"".join(marks)}" stroke="{colour}" stroke-width="0.6"/>'
    return path + "".join(texts)


def _text(
    text: str, x: float, y: float, colour: str, anchor: str = "middle", angle: int = 0
) -> str:
    place = f'transform="translate({x:.2f} {y:.2f}) rotate({angle})" text-anchor="{anchor}"'
    return f'<text {place} fill="{colour}">{escape(text)}</text>' if text else ""
