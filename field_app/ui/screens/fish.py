"""Single fish: the list of a sample, and one fish's exact length, weight, sex and stage."""

from functools import partial
from typing import Any

from field_app.language import N_, _
from field_app.rules.day import Day
from field_app.rules.measuring import Sample, class_below, exact_lengths
from field_app.rules.quantities import LIMITS, parse_number, show
from field_app.ui.screens.base import Entry, Menu, Page
from field_app.ui.screens.pad import Form
from field_app.ui.words import joined, kilograms

FISH_SHOWN = 12
_SEXES = {"female": N_("Female"), "male": N_("Male"), "unknown": N_("Unknown")}


class OfSample(Page):
    """A screen about the place's length sample."""

    keeps_awake = True  # Hands that hold a fish can't unlock a tablet.

    def sample(self, day: Day | None = None) -> Sample:
        return (day or self.day()).sample(self.key, self.place["species"])

    def name_sample(self) -> None:
        self.title, self.subtitle = self.name_of("species", self.place["species"]), self.boat_name()

    def weight_row(self, sample: Sample) -> Entry:
        kg = sample.record["sample_kg"]
        return {
            "text": _("Sample weight"),
            "detail": kilograms(kg) if kg else _("Not weighed"),
            "action": self.to("SampleWeightForm"),
        }


def centimetres(cm: float) -> str:
    return _("{cm} cm").format(cm=show(cm))


def fish_details(fish: dict[str, Any]) -> str:
    grams = fish.get("weight_g")
    stage = fish.get("maturity_stage")
    return joined(
        _("{grams} g").format(grams=show(grams)) if grams else "",
        _(_SEXES[fish["sex"]]) if fish.get("sex") in ("female", "male") else "",
        _("Stage {stage}").format(stage=stage) if stage else "",
    )


class FishList(OfSample, Menu):
    """The latest fish first, or else the longest."""

    def rows(self) -> list[Entry]:
        self.name_sample()
        sample = self.sample()
        by_length = self.place.get("by_length", False)
        fish = list(enumerate(sample.fish))[::-1]
        if by_length:
            fish.sort(key=lambda each: -each[1]["length_cm"])
        order = {
            "text": _("Show the latest first") if by_length else _("Show the longest first"),
            "tone": "quiet",
            "action": self.setting(by_length=not by_length),
        }
        limit = self.place.get("limit", FISH_SHOWN)
        rows = [self.weight_row(sample), order, *(self._row(*each) for each in fish[:limit])]
        if len(fish) > limit:
            more = self.setting(limit=limit + 2 * FISH_SHOWN)
            rows.append({"text": _("Show more"), "tone": "quiet", "action": more})
        return rows

    def _row(self, number: int, fish: dict[str, Any]) -> Entry:
        return {
            "text": centimetres(fish["length_cm"]),
            "detail": fish_details(fish),
            "badge": f"#{number + 1}",
            "action": self.to("FishForm", fish=number),
        }

    def header_actions(self) -> list[Entry]:
        return [self.removal(_("Remove this whole length sample?"), (_("Remove"), self._remove))]

    def _remove(self) -> None:
        with self.edit() as day:
            day.remove_sample(self.key, self.place["species"])
        self.session.back()
        if self.place["screen"] == "Board":
            self.session.back()


class ExactLength(OfSample):
    """The second tap of biology mode. The fish is counted already."""

    def refresh(self) -> None:
        self.name_sample()
        sample = self.sample()
        lower = class_below(sample.fish[-1]["length_cm"], sample.width_cm)
        self.ids.lengths.show(
            [
                {"text": show(cm), "font_dp": 30, "action": partial(self._choose, cm)}
                for cm in exact_lengths(lower, sample.width_cm)
            ]
        )

    def _choose(self, cm: float) -> None:
        with self.edit() as day:
            self.sample(day).describe_fish(length_cm=cm)
        self.go_instead("FishForm", stage_saves=True)


class FishForm(OfSample, Form):
    labels = {"weight_g": N_("Weight, g"), "length_cm": N_("Exact length, cm")}

    @property
    def _number(self) -> int:
        return self.place.get("fish", -1)

    def initial(self) -> dict[str, Any]:
        return {"sex": "unknown", "maturity_stage": None} | self.sample().fish[self._number]

    def describe(self, typed: dict[str, str]) -> str:
        self.name_sample()
        if self.place.get("stage_saves"):
            return _("Weight, sex, then the stage, which saves.")
        return _("Sex, and maturity stage. Stage 3 and above is mature.")

    def choices(self, typed: dict[str, str]) -> list[Entry]:
        return [self.choice("sex", sex, _(name)) for sex, name in _SEXES.items()]

    def stages(self, typed: dict[str, str]) -> list[Entry]:
        first, last = map(int, LIMITS["maturity_stage"])
        return [
            self.choice("maturity_stage", stage, stage)
            | {"caption": _("Stage"), "small_dp": 12, "action": partial(self._choose_stage, stage)}
            for stage in map(str, range(first, last + 1))
        ]

    def _choose_stage(self, stage: str) -> None:
        """A second tap takes it back."""
        self.typed["maturity_stage"] = "" if self.typed["maturity_stage"] == stage else stage
        if self.place.get("stage_saves"):
            self.submit()

    def save(self, typed: dict[str, str]) -> None:
        numbers: dict[str, Any] = {
            name: parse_number(typed[name]) for name in (*self.labels, "maturity_stage")
        }
        with self.edit() as day:
            self.sample(day).describe_fish(self._number, sex=typed["sex"], **numbers)

    def header_actions(self) -> list[Entry]:
        return [self.removal(_("Remove this fish?"), (_("Remove"), self._remove))]

    def _remove(self) -> None:
        with self.edit() as day:
            self.sample(day).remove_fish(self._number)
        self.session.back()
