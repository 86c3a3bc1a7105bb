"""The measuring board: one tap a fish."""

import math
from functools import partial

from field_app.language import N_, _
from field_app.rules.measuring import Sample, class_below
from field_app.rules.quantities import show
from field_app.ui.device import COUNTED_MS, keep_awake, vibrate
from field_app.ui.screens.base import Entry
from field_app.ui.screens.fish import OfSample
from field_app.ui.words import joined

_MEASURES = {
    "total": N_("Total length"),
    "fork": N_("Fork length"),
    "standard": N_("Standard length"),
    "carapace": N_("Carapace"),
    "mantle": N_("Mantle length"),
    "disc": N_("Disc width"),
}


class Board(OfSample):
    @property
    def _grid(self) -> tuple[int, int]:
        """The columns and rows of keys."""
        if self.wide:
            return (12, 2) if self.short else (14, 2)
        return (6, 5) if self.narrow else (7, 4)

    @property
    def _classes_shown(self) -> int:
        return math.prod(self._grid)

    def enter(self) -> None:
        super().enter()
        self._fish_on_other_days = self.store.fish_on_other_days(self.day(), self.place["species"])

    def refresh(self) -> None:
        day = self.day()
        species = self.place["species"]
        sample = day.sample(self.key, species)
        today = [Sample(s) for s in day.draft["length_samples"] if s["species"] == species]
        self.name_sample()
        if "first" not in self.place:
            self.place["first"] = self._first_class(sample, today)
        self._show_classes(sample)
        last = (
            _("Last: {cm} cm").format(cm=show(sample.fish[-1]["length_cm"])) if sample.fish else ""
        )
        self.ids.count.text = joined(_("Fish: {count}").format(count=len(sample.fish)), last)
        self.ids.count.detail = joined(
            _(_MEASURES[sample.record["measure"]]), _("cm, to the class below")
        )
        done = self._fish_on_other_days + sum(len(other.fish) for other in today)
        target = self.store.database.setting("fish_per_fortnight") or 200
        self.ids.target.text = _("This fortnight: {done} of {target}").format(
            done=done, target=target
        )
        self.ids.progress.share = min(done / target, 1)
        self._is_biology = day.draft.get("_biology", False)

    def _first_class(self, sample: Sample, today: list[Sample]) -> int:
        """Open around the fish already measured, else around half the species' maximum."""
        fish = sample.fish or [one for other in today for one in other.fish]
        lengths = sorted(one["length_cm"] for one in fish)
        maximum = self.store.lists.get("species", self.place["species"])["max_length_cm"] or 0
        middle = lengths[len(lengths) // 2] if lengths else maximum / 2
        return max(round(middle / sample.width_cm) - self._classes_shown // 2, 0)

    def _show_classes(self, sample: Sample) -> None:
        counts = sample.counts()
        first = self.place["first"]
        width = sample.width_cm
        tallest = max([5, *counts.values()])
        last = class_below(sample.fish[-1]["length_cm"], width) if sample.fish else None
        shown = [class_below((first + step) * width, width) for step in range(self._classes_shown)]
        self.ids.classes.cols = self._grid[0]
        self.ids.classes.show(
            [
                {
                    "text": show(cm),
                    "detail": f"×{counts[cm]}" if counts[cm] else " ",
                    "share": counts[cm] / tallest,
                    "tone": "focus" if cm == last else "plain",
                    "action": partial(self._add, cm),
                }
                for cm in shown
            ]
        )
        shorter = sum(n for cm, n in counts.items() if cm < shown[0])
        longer = sum(n for cm, n in counts.items() if cm > shown[-1])
        controls = [
            self._slider("‹ " + _("Shorter"), shorter, -1),
            {"text": _("Undo"), "action": self._undo},
            self._slider(_("Longer") + " ›", longer, 1),
            {"text": _("Each fish"), "action": self.to("FishList")},
            self.weight_row(sample),
            {"text": _("Done"), "tone": "main", "action": self.leave},
        ]
        self.ids.controls.show([{"font_dp": 17} | each for each in controls])

    def _slider(self, text: str, fish_hidden: int, direction: int) -> Entry:
        first = max(self.place["first"] + direction * self._classes_shown // 2, 0)
        return {
            "text": text,
            "detail": _("Fish: {count}").format(count=fish_hidden) if fish_hidden else "",
            "tone": "quiet",
            "action": self.setting(first=first),
        }

    def header_actions(self) -> list[Entry]:
        mode = {"text": _("Biology"), "detail": _("Off"), "action": self._switch_biology}
        return [mode | {"detail": _("On"), "tone": "alert"} if self._is_biology else mode]

    def _switch_biology(self) -> None:
        with self.edit() as day:
            day.draft["_biology"] = not self._is_biology

    def _add(self, cm: float) -> None:
        with self.edit() as day:
            self.sample(day).add_fish(cm)
        self.app.after_saving(partial(vibrate, COUNTED_MS))
        keep_awake(True)
        if self._is_biology:
            self.go("ExactLength")

    def _undo(self) -> None:
        with self.edit() as day:
            self.sample(day).undo_fish()
