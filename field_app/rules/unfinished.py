"""What can't be known yet. A period that is still to come must never pass for an empty one.

Only the present time is judged, so a day can be copied from paper at any later time. A `now` of
None is a clock that can't be trusted at all, and that holds nothing back.
"""

from datetime import datetime, timedelta

from field_app.rules.checks import Finding
from field_app.rules.day import Day
from field_app.rules.protocol import ALL_DAY

# Hours from the start of the day's date.
_BEGINS = {"afternoon": 12, "night": 18, "morning": 30, ALL_DAY: 0}
# An hour before the period ends, which allows for a slow clock and for the way home.
_KNOWN_FROM = {"afternoon": 17, "night": 29, "morning": 35, ALL_DAY: 17}


def known_from(on: str, period: str) -> datetime:
    """The local time from which an enumerator can say that nothing landed in the period."""
    return datetime.fromisoformat(on) + timedelta(hours=_KNOWN_FROM[period])


def is_over(on: str, period: str, now: datetime | None) -> bool:
    return now is None or now.replace(tzinfo=None) >= known_from(on, period)


def _has_begun(on: str, period: str, now: datetime) -> bool:
    return now.replace(tzinfo=None) >= datetime.fromisoformat(on) + timedelta(hours=_BEGINS[period])


def allow_for_time(day: Day, findings: list[Finding], now: datetime | None) -> list[Finding]:
    """The `findings` of a day, with what is too early to ask replaced by the reason to wait."""
    on = day.draft["date"]
    to_come = [period for period in day.periods if not is_over(on, period, now)]
    if now is None or not to_come or day.draft["outcome"] == "missed":
        return findings
    last = to_come[-1]
    has_boats = any(tally["boats_landed"] for tally in day.period(last)["tallies"])
    if on > str(now.date()):
        reason = Finding("future_date", values={"date": on})
    elif has_boats and _has_begun(on, last, now):
        reason = Finding("finished_early", last)
    else:
        reason = Finding("day_not_over", to_come[0])
    return [reason, *(each for each in findings if not _is_premature(each, to_come))]


def _is_premature(finding: Finding, to_come: list[str]) -> bool:
    is_about_the_future = finding.check == "period_not_observed" and finding.period in to_come
    return is_about_the_future or finding.check == "nothing_observed"
