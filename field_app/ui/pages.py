"""Keys that never scroll: they share the room there is, and those left over go on further pages.

A counting key acts when the finger lands, unless there are several pages. Other keys act when the
finger lifts, if it moved at most 36 dp (about 6 mm).
"""

import math
from collections.abc import Sequence
from typing import Any

from kivy.properties import NumericProperty

from field_app.ui.widgets import Pool


class Pages(Pool):
    least_width = NumericProperty("48dp")
    least_height = NumericProperty("48dp")
    page = NumericProperty(0)  # From 0.
    pages = NumericProperty(1)

    def __init__(self, **properties: Any) -> None:
        self._entries: Sequence[dict[str, Any]] = ()
        self._wanted = 0
        self._a_page = 1
        super().__init__(**properties)

    def show(self, entries: Sequence[dict[str, Any]], wanted: int = 0) -> None:
        """Show the page that has the entry numbered `wanted`."""
        self._entries, self._wanted = entries, wanted
        self._arrange()

    def first_of_next_page(self) -> int:
        return (self.page + 1) % self.pages * self._a_page

    def on_size(self, *args: Any) -> None:
        self._arrange()

    def _arrange(self) -> None:
        gap = self.spacing[0]
        most_cols = max(int((self.width + gap) // (self.least_width + gap)), 1)
        most_rows = max(int((self.height + gap) // (self.least_height + gap)), 1)
        count = max(min(len(self._entries), most_cols * most_rows), 1)
        grids = [(cols, math.ceil(count / cols)) for cols in range(1, most_cols + 1)]
        cols, rows = max((grid for grid in grids if grid[1] <= most_rows), key=self._shorter_side)
        self.cols = cols
        # Forced, so that the keys of a last page are the same size as the others.
        self.col_force_default = self.row_force_default = True
        self.col_default_width = (self.width + gap) / cols - gap
        self.row_default_height = (self.height + gap) / rows - gap
        self._a_page = count
        self.pages = max(math.ceil(len(self._entries) / count), 1)
        self.page = self._wanted // count
        super().show(self._entries[self.page * count :][:count])

    def _shorter_side(self, grid: tuple[int, int]) -> float:
        return min(self.width / grid[0], self.height / grid[1])
