"""The vibrator, the screen's sleep and the soft keyboard. Not yet run on an Android device.

While fish are measured, the screen stays on for ten minutes after each one.
"""

import logging
from typing import Any

from kivy.clock import Clock
from kivy.core.window import Window
from kivy.properties import NumericProperty, ObjectProperty
from kivy.uix.widget import Widget
from kivy.utils import platform

# Far enough apart to be told without looking.
COUNTED_MS, SAMPLE_MS = 40, 400
AWAKE_S = 600  # A tablet that is put down must not run its battery flat.
_FIRST_API_WITH_EFFECTS = 26
_KEYBOARD_CHECK_S = 0.2


def vibrate(milliseconds: int) -> None:
    if platform != "android":
        return
    from android import api_version, mActivity
    from jnius import JavaException, autoclass, cast

    try:
        service = mActivity.getSystemService("vibrator")
        if service is None:
            return
        vibrator = cast("android.os.Vibrator", service)
        if api_version < _FIRST_API_WITH_EFFECTS:
            vibrator.vibrate(milliseconds)
        else:
            effect = autoclass("android.os.VibrationEffect")
            vibrator.vibrate(effect.createOneShot(milliseconds, effect.DEFAULT_AMPLITUDE))
    except JavaException:
        logging.getLogger(__name__).exception("The count is saved, but the tablet can't vibrate")


def keep_awake(is_needed: bool) -> None:
    """Keep the screen on for `AWAKE_S` from now, or let it sleep."""
    Clock.unschedule(_let_sleep)
    Window.allow_screensaver = not is_needed  # On Android, SDL sets FLAG_KEEP_SCREEN_ON.
    if is_needed:
        Clock.schedule_once(_let_sleep, AWAKE_S)


def _let_sleep(_delay: float) -> None:
    keep_awake(False)


def _keyboard_height() -> float:
    if platform != "android":
        return Window.keyboard_height
    # There, Kivy's own figure is always 0, and its "resize" mode does nothing.
    from android import get_keyboard_height

    return max(get_keyboard_height(), 0)


class KeyboardRoom(Widget):
    """An empty space under a list, as tall as the soft keyboard while `box` is typed in."""

    box = ObjectProperty()
    covered = NumericProperty(0)

    def on_box(self, *args: Any) -> None:
        self.box.bind(focus=self._watch)

    def _watch(self, _box: Any, has_focus: bool) -> None:
        Clock.unschedule(self._measure)
        self.covered = 0
        if has_focus:  # Android sends no event when the keyboard's height changes.
            Clock.schedule_interval(self._measure, _KEYBOARD_CHECK_S)

    def _measure(self, _delay: float) -> None:
        self.covered = _keyboard_height()
