"""The few widgets that every screen is made of."""

import math
import unicodedata
from collections.abc import Sequence
from typing import Any

from kivy.app import App
from kivy.clock import Clock
from kivy.graphics import BindTexture, Color, Line, Rectangle
from kivy.metrics import dp
from kivy.properties import BooleanProperty, NumericProperty, ObjectProperty, StringProperty
from kivy.uix.behaviors import ButtonBehavior
from kivy.uix.gridlayout import GridLayout
from kivy.uix.scrollview import ScrollView
from kivy.uix.textinput import TextInput
from kivy.uix.widget import Widget

from field_app.scripts import with_digits
from field_app.ui import theme
from field_app.ui.boxes import draw_box
from field_app.ui.text import LETTERING, shaped, shortened, widest_word

_REDRAWN_BY = (
    "caption",
    "text",
    "detail",
    "badge",
    "badge_tone",
    "icon",
    "tone",
    "font_dp",
    "small_dp",
    "grows",
    "pos",
    "size",
)
MOST_LETTERS = 1500  # More could outgrow the largest texture that a cheap tablet allows.
SMALLEST_DP = 11
SLIDE_DP = 36  # A finger that moves no further than this has tapped.
# A wet finger slips further, but it does not stay on the key.
SLIP_DP, SLIP_S = 72, 0.25
_STILL_DP_A_SECOND = 60
_ICON_DP = 30
# Tried in turn until the words fit: a scale for the type, and the letters kept of each line.
_FITS = [
    *((scale, MOST_LETTERS) for scale in (1, 0.88, 0.76, 0.66, 0.56)),
    *((0.56, letters) for letters in (60, 36, 20)),
]
# Strokes on a square from -1 to 1: the fonts have no such signs.
_ICONS: dict[str, list[tuple[float, ...]]] = {
    "left": [(0.35, 0.8, -0.45, 0, 0.35, -0.8)],
    "right": [(-0.35, 0.8, 0.45, 0, -0.35, -0.8)],
    "undo": [
        (-0.3, 0.9, -0.9, 0.35, -0.3, -0.2),
        (-0.9, 0.35, 0.4, 0.35, 0.9, 0, 0.9, -0.4, 0.4, -0.8, -0.3, -0.8),
    ],
    "bin": [
        (-0.7, 0.55, 0.7, 0.55),
        (-0.25, 0.55, -0.25, 0.85, 0.25, 0.85, 0.25, 0.55),
        (-0.55, 0.55, -0.42, -0.85, 0.42, -0.85, 0.55, 0.55),
    ],
    "erase": [
        (-1.3, 0, -0.6, 0.8, 1.2, 0.8, 1.2, -0.8, -0.6, -0.8, -1.3, 0),
        (-0.1, 0.3, 0.5, -0.3),
        (-0.1, -0.3, 0.5, 0.3),
    ],
}


class Panel(Widget):
    """A caption, a text and a detail, one above the other, with a badge to their right.

    It draws itself from cached textures: a tap redraws far faster than nested labels would.
    """

    height: float
    caption = StringProperty()
    text = StringProperty()
    detail = StringProperty()
    badge = StringProperty()
    badge_tone = StringProperty("quiet")
    icon = StringProperty()
    tone = StringProperty("bare")
    align = StringProperty("left")
    bold = BooleanProperty(True)
    font_dp = NumericProperty(19)
    small_dp = NumericProperty(16)
    radius = NumericProperty("8dp")
    # A growing panel takes the height of its words. In any other, the words shrink to fit.
    grows = BooleanProperty(False)
    least_height = NumericProperty(0)
    inset_dp = 0  # Of its height, kept free of words.

    def __init__(self, **properties: Any) -> None:
        self.redraw = Clock.create_trigger(self._draw, -1)
        super().__init__(**properties)
        for name in _REDRAWN_BY:
            self.fbind(name, self.redraw)
        self.redraw()

    def take(self, properties: dict[str, Any]) -> None:
        for name, value in properties.items():
            setattr(self, name, value)

    def grow_to(self, height: float) -> None:
        self.height = height

    def _fit(self, width: float) -> list[Any]:
        """The lines in the largest type at which they fit, with no word broken."""
        lines = [
            (with_digits(text, LETTERING.digits), size, bold)
            for text, size, bold in (
                (self.caption, self.small_dp, False),
                (self.text, self.font_dp, self.bold),
                (self.detail, self.small_dp, False),
            )
            if text
        ]
        enlarged = [(LETTERING.scale, MOST_LETTERS)] * (LETTERING.scale > 1)
        for scale, letters in enlarged + _FITS:
            styled = [
                (shortened(text, letters), round(dp(max(size * scale, SMALLEST_DP))), bold)
                for text, size, bold in lines
            ]
            is_broken = any(widest_word(*line) > width for line in styled)
            if is_broken and scale > _FITS[-1][0]:
                continue
            words = [
                shaped(text, size, bold=bold, width=width, align=self.align)
                for text, size, bold in styled
            ]
            if self.grows or sum(label.height for label in words) <= self.height - dp(
                self.inset_dp
            ):
                break
        self.is_cut_short = is_broken or letters < MOST_LETTERS
        return words

    def _draw(self, *args: Any) -> None:
        margin = dp(10 if self.align == "left" else 3)
        beside = dp(_ICON_DP) if self.icon and self.text else 0
        left = self.x + margin + beside
        width = self.width - 2 * margin - beside
        badge = self.badge and shaped(
            with_digits(self.badge, LETTERING.digits),
            dp(16 if self.width > dp(380) else 13),
            bold=True,
            width=width / 2,
            align="center",
        )
        if badge:
            width -= badge.width + dp(24)
        words = self._fit(width)
        height = sum(label.height for label in words)
        if self.grows:
            tallest = max(height, badge.height + dp(6) if badge else 0)
            self.grow_to(max(self.least_height, tallest + dp(8) if words else 0))
        self._shown = (words, badge)  # A texture is filled later, by its label.
        tone = theme.TONES[self.tone]
        self.canvas.clear()
        if not self.height:
            return
        with self.canvas:
            self._draw_ground(tone)
            Color(*tone.ink)
            y = self.center_y + height / 2
            for label in words:
                y -= label.height
                _stamp(label, left + (self.align != "left") * (width - label.width) / 2, y)
            middle = self.center
            if beside and self.align == "left":
                middle = (left - beside / 2, self.center_y)
            elif beside:
                middle = (left + (width - max(w.width for w in words) - beside) / 2, self.center_y)
            for stroke in _ICONS.get(self.icon, []):
                points = [middle[i % 2] + dp(12) * value for i, value in enumerate(stroke)]
                Line(points=points, width=dp(1.5))
            if badge:
                self._draw_badge(badge, self.right - margin)

    def _draw_ground(self, tone: theme.Tone) -> None:
        if tone.fill:
            edge_width = dp(3 if self.tone == "focus" else 1)
            draw_box((*self.pos, *self.size), self.radius, tone.fill, tone.edge, edge_width)

    def _draw_badge(self, badge: Any, right: float) -> None:
        tone = theme.TONES[self.badge_tone]
        width = badge.width + dp(20)
        height = badge.height + dp(8)
        x = right - width
        y = self.center_y - height / 2
        draw_box((x, y, width, height), dp(13), tone.fill or theme.WHITE)
        Color(*tone.ink)
        _stamp(badge, x + dp(10), y + dp(4))


def _stamp(label: Any, x: float, y: float) -> None:
    Rectangle(texture=label.texture, pos=(round(x), round(y)), size=label.size)


def _furthest(touch: Any) -> float:
    return max(math.dist(touch.pos, touch.opos), touch.ud.get("furthest", 0))


def _is_tap(touch: Any) -> bool:
    return _furthest(touch) <= dp(SLIDE_DP)


def _is_slip(touch: Any) -> bool:
    return _furthest(touch) <= dp(SLIP_DP) and touch.time_end - touch.time_start <= SLIP_S


class Tile(ButtonBehavior, Panel):
    """A panel that can be tapped. Its `action` is on disk before the screen changes."""

    action = ObjectProperty(None, allownone=True)
    instant = BooleanProperty(False)  # Digits act as the finger lands, to keep their order.
    counts = BooleanProperty(False)  # A boat or a fish, even if the finger slips.
    always_release = BooleanProperty(True)  # A tap may slide over the edge.
    tone = StringProperty("plain")
    align = StringProperty("center")
    least_height = NumericProperty("56dp")

    def on_state(self, *args: Any) -> None:
        self.redraw()

    def on_touch_down(self, touch: Any) -> bool:
        return bool(self.action and self.height) and super().on_touch_down(touch)

    def on_press(self) -> None:
        # A scrolling list passes a tap on once the finger is up, and its release 0.2 s later.
        if self.instant or self.last_touch.time_end != -1:
            self._act()

    def on_touch_move(self, touch: Any) -> bool:
        if touch.grab_current is self:  # A rub may end where it began.
            touch.ud["furthest"] = _furthest(touch)
        return super().on_touch_move(touch)

    def on_release(self) -> None:
        if _is_tap(self.last_touch) or (self.counts and _is_slip(self.last_touch)):
            self._act()

    def _act(self) -> None:
        # Another finger may have changed the screen meanwhile.
        if self.action and self.get_root_window() and not self.last_touch.ud.get("has_acted"):
            self.last_touch.ud["has_acted"] = True
            App.get_running_app().tap(self.action)

    def _draw_ground(self, tone: theme.Tone) -> None:
        super()._draw_ground(tone)
        if self.state == "down":
            draw_box((*self.pos, *self.size), self.radius, (0, 0, 0, 0.25))


class Row(Tile):
    """A line of a list, as tall as its words."""

    align = StringProperty("left")
    grows = BooleanProperty(True)
    needed_height = 0.0

    def grow_to(self, height: float) -> None:
        if not isinstance(self.parent, Pool):
            self.height = height
        elif height != self.needed_height:
            self.needed_height = height
            self.parent._trigger_layout()


class Cell(Row):
    """One of several side by side."""

    align = StringProperty("center")
    least_height = NumericProperty("52dp")


class Key(Tile):
    """A tile whose words grow with it."""

    inset_dp = 3


class LengthClass(Tile):
    """One key of the measuring board, which is also its bar of the histogram."""

    share = NumericProperty(0)
    counts = BooleanProperty(True)
    font_dp = NumericProperty(22)
    radius = NumericProperty("5dp")

    def on_share(self, *args: Any) -> None:
        self.redraw()

    def _draw_ground(self, tone: theme.Tone) -> None:
        super()._draw_ground(tone)
        inset = dp(3)
        Color(*theme.BAR)
        Rectangle(
            pos=(self.x + inset, self.y + inset),
            size=(self.width - 2 * inset, (self.height - 2 * inset) * self.share),
        )


class Pool(GridLayout):
    """A grid that shows a list of property dicts, reusing its widgets."""

    kind = ObjectProperty(Tile)
    ahead = NumericProperty(0)  # How many to make with the screen, before any tap waits for them.

    def __init__(self, **properties: Any) -> None:
        self._made: list[tuple[Any, dict[str, Any]]] = []
        super().__init__(**properties)

    def on_kv_post(self, _widget: Any) -> None:
        self._make(self.ahead)

    def do_layout(self, *args: Any) -> None:
        """Growing panels side by side all take the height of the tallest."""
        panels = [each for each in reversed(self.children) if isinstance(each, Row)]
        for first in range(0, len(panels), self.cols or 1):
            row = panels[first : first + (self.cols or 1)]
            for panel in row:
                panel.height = max(each.needed_height or each.least_height for each in row)
        super().do_layout(*args)

    def _make(self, count: int) -> None:
        while len(self._made) < count:
            self._made.append((self.kind(), {}))

    def show(self, entries: Sequence[dict[str, Any]]) -> None:
        self._make(len(entries))
        for (widget, defaults), entry in zip(self._made, entries, strict=False):
            for name in entry.keys() - defaults.keys():
                defaults[name] = getattr(widget, name)
            for name, value in (defaults | entry).items():
                setattr(widget, name, value)
            if not widget.parent:
                self.add_widget(widget)
        for widget, _defaults in self._made[len(entries) :]:
            if widget.parent:
                self.remove_widget(widget)


class TextBox(TextInput):
    longest = NumericProperty(200)

    def insert_text(self, substring: str, from_undo: bool = False) -> None:
        printable = "".join(c for c in substring if unicodedata.category(c) not in ("Cc", "Cs"))
        super().insert_text(printable[: max(self.longest - len(self.text), 0)], from_undo)


class Scroller(ScrollView):
    """Only the distance that a finger moves tells a tap from a scroll, never the time it takes."""

    def __init__(self, **properties: Any) -> None:
        self._clipping: list[tuple[Any, list[Any]]] = []
        super().__init__(**properties)
        self.scroll_distance = self.effect_y.drag_threshold = dp(SLIDE_DP)

    def _clip(self, is_needed: bool) -> None:
        """Clipping paints the whole area twice more, so it is off while everything fits."""
        if is_needed:
            for group, instructions in self._clipping:
                for instruction in instructions:
                    group.add(instruction)
            self._clipping = []
        elif not self._clipping:
            for group in (self.canvas.before, self.canvas.after):
                # A shape brings its own texture along when it is added again.
                own = [each for each in group.children if not isinstance(each, BindTexture)]
                self._clipping.append((group, own))
                group.clear()

    def update_from_scroll(self, *args: Any) -> None:
        super().update_from_scroll(*args)
        self._clip(bool(self.children) and self.children[0].height > self.height)
        # Text between two pixels is blurred.
        self.g_translate.xy = [round(offset) for offset in self.g_translate.xy]

    def on_touch_down(self, touch: Any) -> bool:
        # With nothing to scroll there is no need to wait and see whether the finger moves.
        if self.collide_point(*touch.pos) and self.children[0].height <= self.height:
            return super().simulate_touch_down(touch)
        if self.collide_point(*touch.pos):
            touch.ud["stops_a_list"] = abs(self.effect_y.velocity) > dp(_STILL_DP_A_SECOND)
        return super().on_touch_down(touch)

    def _change_touch_mode(self, *args: Any) -> None:
        """Here Kivy would hand a resting finger to the tile under it, and refuse to scroll."""

    def simulate_touch_down(self, touch: Any) -> bool:
        """Pass a finished tap to the tile on which the finger landed, wherever it was lifted."""
        if touch.time_end == -1 or touch.ud.get("stops_a_list") or not _is_tap(touch):
            return False
        touch.push()
        touch.x, touch.y = touch.pos = touch.opos
        is_taken = super().simulate_touch_down(touch)
        touch.pop()
        return is_taken


class Listing(Scroller):
    """Rows that scroll."""

    cols = NumericProperty(1)
    kind = ObjectProperty(Row)
    ahead = NumericProperty(8)

    def show(self, entries: Sequence[dict[str, Any]]) -> None:
        self.ids.rows.show(entries)
