"""Works the real app in a real Kivy window, by touching what an enumerator would see."""

import os
import time
from datetime import datetime, timedelta

from pytest import MonkeyPatch

from field_app.language import _, use_language
from field_app.main import configure_kivy
from field_app.rules import clock

os.environ.setdefault("SDL_VIDEODRIVER", "offscreen")
# An offscreen window can shrink but not grow, so it opens large enough for every tablet.
configure_kivy((1280, 1280))

from kivy.base import EventLoop, runTouchApp  # noqa: E402
from kivy.clock import Clock  # noqa: E402
from kivy.core.window import Window  # noqa: E402
from kivy.graphics.opengl import GL_RGBA, GL_UNSIGNED_BYTE, glReadPixels  # noqa: E402
from kivy.lang import Builder  # noqa: E402
from kivy.uix.scrollview import ScrollView  # noqa: E402
from PIL import Image  # noqa: E402

from field_app.ui.app import FieldApp  # noqa: E402
from field_app.ui.widgets import Panel, Tile  # noqa: E402

SEVEN_INCH, TEN_INCH = (960, 600), (1280, 800)
PHONE, PHONE_ON_ITS_SIDE = (360, 720), (720, 340)


class Driver:
    """`draws=False` skips painting, which is most of the cost with no graphics card."""

    def __init__(self, home, size=SEVEN_INCH, practice=False, draws=False):
        self.taps = self.scrolls = self.letters = 0
        self.draws = draws
        self._patches = MonkeyPatch()
        Clock._max_fps = 0
        self.app = FieldApp(home, practice=practice)
        # The finger's own time, so that no test has to wait.
        self.seconds = 0
        self.app.double_taps.clock = lambda: self.seconds
        self.app.root = self.app.build()
        Window.add_widget(self.app.root)
        if EventLoop.status != "started":
            runTouchApp(embedded=True)
        self.resize(size)

    def close(self):
        if self.app.is_open:
            self.wait_for_sync()
        Window.release_all_keyboards()
        Window.remove_widget(self.app.root)
        self.app.on_stop()
        use_language("en")
        self._patches.undo()

    def wait_for_the_end_of_the_day(self):
        """Move the clock on to the noon at which the day on the screen ends, if that is to come."""
        end = datetime.fromisoformat(self.app.screen.day().draft["date"]) + timedelta(hours=36)
        if clock.now() < end.astimezone():
            self._patches.setattr(clock, "now", end.astimezone)
            self.app.refresh()
            self.settle()

    def resize(self, size):
        if tuple(Window.size) != size:
            Window.size = size
            Window.dispatch("on_resize", *size)
        self.settle()

    def settle(self):
        for _frame in range(3):
            self.frame()

    def frame(self):
        if self.draws:
            EventLoop.idle()
            return
        Clock.tick()
        EventLoop.dispatch_input()
        Builder.sync()
        Clock.tick_draw()
        Builder.sync()

    def wait_for_sync(self):
        self._wait_while("is_busy")

    def wait_for_request(self):
        self._wait_while("is_asking")

    def _wait_while(self, state):
        deadline = time.monotonic() + 120
        self.frame()
        while getattr(self.app.background, state):
            assert time.monotonic() < deadline, "The sync did not end"
            time.sleep(0.02)
            self.frame()

    # Looking

    @property
    def screen(self):
        return type(self.app.screen).__name__

    def panels(self):
        """Those that a finger can reach: only the dialog's while one is open."""
        top = self.app.dialog if self.app.is_open and self.app.dialog.parent else self.app.root
        return [w for w in top.walk(restrict=True) if isinstance(w, Panel) and w.height]

    def words(self):
        return "\n".join(f"{p.caption}|{p.text}|{p.detail}|{p.badge}" for p in self.panels())

    def find(self, *names):
        """The first tile that shows all of `names`, in English or as translated."""
        for tile in self.panels():
            shown = (tile.caption, tile.text, tile.detail, tile.badge, tile.icon)
            if isinstance(tile, Tile) and all(n in shown or _(n) in shown for n in names):
                return tile
        raise AssertionError(f"No tile {names} on {self.screen}:\n{self.words()}")

    def rest(self):
        self.frame()
        while any(getattr(panel, "state", "") == "down" for panel in self.panels()):
            time.sleep(0.02)  # A key stays dark for a moment after it is released.
            self.frame()

    def picture(self):
        self.rest()
        Window.dispatch("on_draw")
        pixels = glReadPixels(0, 0, *Window.size, GL_RGBA, GL_UNSIGNED_BYTE)
        image = Image.frombytes("RGBA", tuple(Window.size), pixels).convert("RGB")
        return image.transpose(Image.Transpose.FLIP_TOP_BOTTOM)

    # Touching

    def tap(self, *names, times=1):
        for _time in range(times):
            self.touch(self.find(*names))

    def touch(self, widget):
        self._scroll_to(widget)
        self.touch_at(*widget.to_window(*widget.center))

    def touch_at(self, x, y, after=0.5):
        self.seconds, self.last_place = self.seconds + after, (x, y)
        for event in ("on_mouse_down", "on_mouse_up"):
            Window.dispatch(event, x, Window.height - y, "left", [])
            self.frame()
        self.taps += 1

    def drag(self, widget, by, start=(0, 0), rest_s=0):
        """Land at `start` from the widget's centre, rest there, move `by` and lift."""
        self._scroll_to(widget)
        self.seconds += 0.5
        x, y = widget.to_window(widget.center_x + start[0], widget.center_y + start[1])
        Window.dispatch("on_mouse_down", x, Window.height - y, "left", [])
        self.settle()
        time.sleep(rest_s)
        self.settle()
        for _step in range(3):
            x, y = x + by[0] / 3, y + by[1] / 3
            Window.dispatch("on_mouse_move", x, Window.height - y, [])
            self.frame()
        Window.dispatch("on_mouse_up", x, Window.height - y, "left", [])
        self.settle()

    def keys(self, digits):
        for digit in digits:
            self.touch(next(key for key in self.app.screen.ids.pad.children if key.text == digit))

    def write(self, box, text):
        self.touch(self.app.screen.ids[box])
        self.type(text)

    def type(self, text):
        self.frame()  # A new text box takes no letter before its first frame.
        for letter in text:
            self.letters += 1
            Window.dispatch("on_textinput", letter)
            self.frame()

    def press(self, key):
        Window.dispatch("on_key_down", key, 0, None, [])
        Window.dispatch("on_key_up", key, 0)
        self.frame()

    def scroller_of(self, widget):
        while widget is not None and widget is not Window:
            if isinstance(widget, ScrollView) and widget.children[0].height > widget.height:
                return widget
            widget = widget.parent
        return None

    def _scroll_to(self, widget):
        if scroller := self.scroller_of(widget):
            self.frame()
            y = widget.to_window(*widget.center)[1] - scroller.to_window(*scroller.pos)[1]
            if not 8 < y < scroller.height - 8:
                self.scrolls += 1
                scroller.scroll_to(widget, padding=0, animate=False)
                self.frame()
