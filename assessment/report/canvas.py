"""Turns a drawing into the SVG that both the page and the PDF show."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from assessment.report import blocks
from assessment.report._scales import scale_svg
from assessment.report.blocks import Block
from assessment.result import Result

INK, SOFT, SEA, SKY, ORANGE = "#1c2b36", "#566673", "#17587f", "#9dbdd4", "#d9631e"
GOOD, FAIR, WARNING, POOR, BAD = "#bfe3cc", "#fcf3cf", "#f8dc9a", "#fbe3cb", "#f3b9b4"

_STYLE: dict[Any, Any] = {
    "axes.edgecolor": SOFT,
    "axes.formatter.limits": (-4, 5),
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.prop_cycle": cycler(color=[SEA, ORANGE, "#2f8f5b", "#8a5fa8", "#b0302a", SOFT]),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titley": 1.0,  # Saves measuring every label to place a title that isn't shown.
    "font.family": "DejaVu Sans",
    "font.size": 7,
    "legend.edgecolor": "none",
    "legend.fontsize": 6.5,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "svg.fonttype": "none",
    "svg.hashsalt": "catchbook",  # The same figure gives the same bytes.
    "text.color": INK,
    "text.parse_math": False,  # A gear's name may hold a dollar sign.
    **{f"{axis}tick.color": SOFT for axis in "xy"},
    **{f"{axis}tick.major.size": 2.5 for axis in "xy"},
    **{f"{axis}tick.major.width": 0.6 for axis in "xy"},
}
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))
_LARGE_NUMBERS = {1e9: "billions", 1e6: "millions", 1e3: "thousands"}
_POINTS = 72
# By the number of figures in a row.
_INCHES = {1: 6.93, 2: 3.35, 3: 2.15}


def figure(
    title: str,
    caption: str,
    draw: Callable[[Axes], object],
    *,
    wide: bool = False,
    across: int = 2,
    height: float = 2.1,
) -> Block:
    """A figure, drawn by `draw` at its printed size. `height` is in inches."""
    width = _INCHES[1 if wide else across]
    with mpl.rc_context(_STYLE), warnings.catch_warnings():
        # The browser and the PDF engine find their own fonts for other scripts.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        canvas = FigureCanvasSVG(Figure(figsize=(width, height), dpi=_POINTS))
        axes = canvas.figure.add_subplot()
        draw(axes)
        axes.set_title("")
        for each in canvas.figure.axes:
            _shorten_large_numbers(each)
        # Fixed margins, as a layout engine would draw everything twice.
        bottom = 0.38 if axes.get_xlabel() else 0.22
        left = 0.44 if across == 3 else 0.54
        right = 0.45 if len(canvas.figure.axes) > 1 else 0.21
        canvas.figure.subplots_adjust(
            left / width, bottom / height, 1 - right / width, 1 - 0.14 / height
        )
        svg = _as_svg(canvas, _POINTS * height)
    return blocks.figure(_slimmed(svg), title, caption, wide=wide)


def result_figure(result: Result | None, caption: str, *, wide: bool = False) -> Block | None:
    """A method's own plot, if the method ran."""
    return None if result is None else figure(result.title, caption, result.plot, wide=wide)


def _as_svg(canvas: FigureCanvasSVG, height: float) -> str:
    every_axis = [axis for axes in canvas.figure.axes for axis in (axes.xaxis, axes.yaxis)]
    plain = [axis for axis in every_axis if axis.get_visible() and axis.get_scale() == "linear"]
    for axis in plain:
        axis.set_visible(False)
    svg = io.StringIO()
    canvas.print_svg(svg, metadata=_NO_METADATA)
    scales = "".join(scale_svg(axis, height, SOFT) for axis in plain)
    font = f"font-family: '{_STYLE['font.family']}'; font-size: {_STYLE['font.size']}px"
    return svg.getvalue().replace("</svg>", f'<g style="{font}">{scales}</g></svg>')


def _shorten_large_numbers(axes: Axes) -> None:
    top = max(map(abs, axes.get_ylim()))
    size = max((size for size in _LARGE_NUMBERS if top >= 5 * size), default=None)
    if size and axes.get_yscale() == "linear":
        axes.yaxis.set_major_formatter(lambda value, _: f"{value / size:g}")
        axes.yaxis.label.set_text(f"{axes.get_ylabel()}, in {_LARGE_NUMBERS[size]}")


def _slimmed(svg: str) -> str:
    svg = svg[svg.index("<svg") :].replace("'DejaVu Sans'", "'DejaVu Sans', Verdana, sans-serif")
    svg = re.sub(
        r' d="[^"]*"', lambda path: re.sub(r"(\.\d\d)\d+", r"\1", path[0]).replace("\n", ""), svg
    )
    return re.sub(r">\n\s*<", "><", svg)
