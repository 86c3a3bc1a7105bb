"""The key that says that no boat came. It waits until its period is over."""

from functools import partial

from field_app.language import _
from field_app.rules.day import Day
from field_app.rules.unfinished import is_over
from field_app.ui.screens.base import Entry, Page
from field_app.ui.words import not_before


def nothing_landed_tile(page: Page, day: Day, period: str) -> Entry:
    """For a period with no boats. A second tap takes it back."""
    tile = {"text": _("Nothing landed")}
    if day.is_observed(period):
        return tile | {"tone": "good", "action": partial(_take_back, page, period)}
    if not is_over(day.draft["date"], period, page.app.clock.time):
        return too_early_tile(page, day.draft["date"], period) | {"detail": _("Not yet")}
    mark = partial(page.store.mark_nothing_landed, day.uuid, period)
    return tile | {"tone": "plain", "action": mark}


def nothing_landed_if_over(page: Page, day: Day, period: str) -> None:
    """After a count of zero was typed."""
    if is_over(day.draft["date"], period, page.app.clock.time):
        page.store.mark_nothing_landed(day.uuid, period)
    else:
        _explain(page, day.draft["date"], period)


def too_early_tile(page: Page, on: str, period: str) -> Entry:
    return {
        "text": _("Nothing landed"),
        "detail": not_before(on, period),
        "tone": "quiet",
        "action": partial(_explain, page, on, period),
    }


def _explain(page: Page, on: str, period: str) -> None:
    why = _("It is too early to say that nothing landed.")
    page.app.ask(f"{why}\n{not_before(on, period)}")


def _take_back(page: Page, period: str) -> None:
    with page.edit() as day:
        day.mark_nothing_landed(period, False)
