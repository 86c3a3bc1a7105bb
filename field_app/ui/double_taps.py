"""Keeping the second half of a double tap from falling through to the next screen."""

import math
import time
from collections.abc import Callable
from typing import Any

from kivy.metrics import dp

# Nobody reads a new screen faster, and a finger that bounces lands close by.
_SECONDS, _REACH_DP = 0.35, 60


class DoubleTaps:
    """Taps that leave the screen as it is all count, however fast they come."""

    def __init__(self) -> None:
        self.clock: Callable[[], float] = time.monotonic
        self._changed_at = -math.inf
        self._last_place = (0.0, 0.0)

    def note_change_of_screen(self) -> None:
        self._changed_at = self.clock()

    def swallow(self, _window: Any, touch: Any) -> bool:
        """For the window's `on_touch_down`, which goes no further if this is true."""
        is_close = math.dist(touch.pos, self._last_place) < dp(_REACH_DP)
        if is_close and self.clock() - self._changed_at < _SECONDS:
            return True
        self._last_place = touch.pos
        return False
