"""A check's finding as a row, which leads straight to the entry that it names."""

from dataclasses import replace
from functools import partial

from field_app.language import _
from field_app.rules.checks import TRIP_RANGES, Finding
from field_app.rules.day import Day
from field_app.storage.store import note_on
from field_app.ui.navigator import Action
from field_app.ui.screens.base import Entry, Page

# The form and the field that each check is about.
_FIELDS = {
    "basket_weight": ("CatchForm", "weighed_kg"),
    "unusual_price": ("CatchForm", "price_per_kg"),
    **{check: ("BoatForm", field) for check, field in TRIP_RANGES.items()},
    "arrival_time": ("BoatForm", "arrival"),
    "departure_after_arrival": ("BoatForm", "departure"),
    "hours_beyond_trip": ("BoatForm", "hours_fished"),
    "no_hours": ("BoatForm", "hours_fished"),
    "no_crew": ("BoatForm", "crew"),
}


def finding_words(page: Page, finding: Finding) -> str:
    if finding.check == "unusual_price":
        price = page.money(finding.values["value"])
        finding = replace(finding, values={**finding.values, "value": price})
    return page.store.describe(finding)


def finding_row(page: Page, day: Day, finding: Finding) -> Entry:
    words = finding_words(page, finding)
    note = note_on(day, finding)
    ways: list[tuple[str, Action]] = [(_("Correct it"), partial(_go_and_correct, page, finding))]
    if finding.impossible:
        caption = _("This can't be right. It must be corrected.")
        tone = "bad"
    else:
        explain = page.to("OverrideNote", about=words, message=finding.message, text=note)
        ways.append((_("It is right"), explain))
        caption, tone = (_("Accepted"), "done") if note else (_("Please check"), "alert")
    return {
        "caption": caption,
        "text": words,
        "detail": _(note),
        "tone": tone,
        "font_dp": 17,
        "action": partial(page.app.ask, words, *ways),
    }


def _go_and_correct(page: Page, finding: Finding) -> None:
    day = page.day()
    check = finding.check
    boat = finding.boat or finding.values.get("boats", "").partition(",")[0]
    key = (finding.period, finding.gear, boat)
    where = {"key": key, "species": finding.species}
    if check == "future_date":
        page.go("MoveDay")
    elif not boat:
        period = finding.period or day.periods[0]
        page.session.back(period=period, counted=None, gear_shown=finding.gear)
    elif check in _FIELDS:
        form, field = _FIELDS[check]
        page.go(form, **where, line=finding.line, focus=field)
    elif check == "length_beyond_maximum":
        longest = day.sample(key, finding.species).longest_fish()
        page.go("FishForm", **where, fish=longest, focus="length_cm")
    elif check == "fish_weight":
        named = day.sample(key, finding.species).fish_with(**finding.values)
        page.go("FishForm", **where, fish=named, focus="weight_g")
    elif check in ("sample_weight", "fish_outweigh_source"):
        page.go("FishList", **where)
    else:
        if page.place["screen"] != "Boat":
            page.go("Boat", key=key)
        if check == "sample_heavier_than_catch":
            page.go("SampleWeightForm", **where)
