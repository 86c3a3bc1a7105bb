"""Picking a species, a gear or a centre from a list that may be very long."""

from functools import partial

from field_app.language import _
from field_app.storage.lists import Row
from field_app.ui.screens.base import Entry, Page
from field_app.ui.words import joined, local_names

ROWS_SHOWN = 12


def _local_names(row: Row, query: str) -> list[str]:
    """A few of its many names, always with the one being searched for."""
    wanted = query.strip().casefold()
    return sorted(local_names(row), key=lambda name: wanted not in name.casefold())[:3]


class Chooser(Page):
    kind = ""

    def heading(self) -> str:
        raise NotImplementedError

    def choose(self, code: str) -> None:
        raise NotImplementedError

    def last_rows(self) -> list[Entry]:
        return []

    def usual(self) -> list[str]:
        return self.store.lists.get("centres", self.day().draft["centre"])[f"usual_{self.kind}"]

    def refresh(self) -> None:
        self.title = self.heading()
        query = self.place.get("query", "")
        usual = self.usual()
        self.ids.query.text = query
        limit = self.place.get("limit", ROWS_SHOWN)
        found = self.store.lists.search(self.kind, query, usual, limit + 1)
        rows = [
            {
                "text": joined(row["name"], *_local_names(row, query)),
                "detail": self._detail(row),
                "badge": _("Usual") if row["code"] in usual else "",
                "action": partial(self.choose, row["code"]),
            }
            for row in found[:limit]
        ]
        if len(found) > limit:
            more = self.setting(limit=limit + ROWS_SHOWN)
            rows.append({"text": _("Show more"), "tone": "quiet", "action": more})
        rows = rows or [{"detail": _("Nothing matches."), "tone": "bare"}]
        self.ids.found.show(rows + self.last_rows())

    def search(self, text: str) -> None:
        if self.parent and text != self.place.get("query", ""):
            self.ids.found.scroll_y = 1
            self.app.tap(self.setting(query=text, limit=ROWS_SHOWN))

    def _detail(self, row: Row) -> str:
        return row.get("zone") or joined(
            row["code"], row.get("scientific_name") or row.get("sector", "")
        )


class ChooseSpecies(Chooser):
    kind = "species"

    def heading(self) -> str:
        return _("Find a species")

    def enter(self) -> None:
        super().enter()
        self.ids.query.focus = True

    def last_rows(self) -> list[Entry]:
        typed = {"text": self.place.get("query", ""), "changing": self.place.get("changing")}
        return [
            {
                "text": _("Unknown or mixed"),
                "detail": _("Give it a name. Your supervisor will find the species."),
                "tone": "quiet",
                "action": partial(self.go_instead, "TypedNameNote", **typed),
            }
        ]

    def choose(self, code: str) -> None:
        take_species(self, code)


def take_species(page: Page, species: str, typed_name: str = "") -> None:
    """Go on to a new catch line, or back to the one whose species is being changed."""
    if page.place.get("changing"):
        page.session.back(species=species, typed_name=typed_name)
    else:
        page.go_instead("CatchForm", species=species, typed_name=typed_name)


class ChooseGear(Chooser):
    """Adds a gear to the tally, or corrects the gear of the place's boat."""

    kind = "gears"

    def heading(self) -> str:
        return _("Choose a gear")

    def choose(self, code: str) -> None:
        with self.edit() as day:
            if "key" in self.place:
                self.session.back(key=day.move_boat(self.key, self.key[0], code))
                return
            period = self.place["period"]
            day.tally(period, code)
        self.session.back(gear_shown=code)
        self.go("LandedForm" if period == "night" else "ExpectedForm", period=period, gear=code)


class ChooseCentre(Chooser):
    kind = "centres"

    def heading(self) -> str:
        return _("Landing centre")

    def usual(self) -> list[str]:
        return []

    def choose(self, code: str) -> None:
        self.session.back(centre=code)
