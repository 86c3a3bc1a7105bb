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


def too_early_tile(page: Page, on: str, period: str) -> Entry:
    when = not_before(on, period)
    why = f"{_('It is too early to say that nothing landed.')}\n{when}"
    return {
        "text": _("Nothing landed"),
        "detail": when,
        "tone": "quiet",
        "action": partial(page.app.ask, why),
    }


def _take_back(page: Page, period: str) -> None:
    with page.edit() as day:
        day.mark_nothing_landed(period, False)
