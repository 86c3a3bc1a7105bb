"""How dates, states and days are put into words."""

from collections.abc import Callable
from datetime import date, datetime
from typing import Any

from field_app.language import N_, PERIOD_NAMES, _
from field_app.rules.checks import boat_kg
from field_app.rules.day import TOTAL, Day
from field_app.rules.protocol import UNASSIGNED
from field_app.rules.quantities import show
from field_app.rules.unfinished import known_from
from field_app.scripts import block_of
from field_app.storage.lists import Lists
from field_app.storage.programme import Item

# fmt: off
_MONTHS = (
    N_("January"), N_("February"), N_("March"), N_("April"), N_("May"), N_("June"), N_("July"),
    N_("August"), N_("September"), N_("October"), N_("November"), N_("December"),
)
_WEEKDAYS = (N_("Mon"), N_("Tue"), N_("Wed"), N_("Thu"), N_("Fri"), N_("Sat"), N_("Sun"))
# fmt: on
_STATES = {
    "to do": (N_("To do"), "quiet"),
    "in progress": (N_("In progress"), "alert"),
    "finished": (N_("Finished"), "main"),
    "refused": (N_("Refused"), "bad"),
    "sent": (N_("Sent"), "done"),
    "approved": (N_("Approved"), "good"),
    "returned": (N_("Returned"), "bad"),
    "excluded": (N_("Excluded"), "quiet"),
    "withdrawn": (N_("Withdrawn"), "quiet"),
}


def day_name(iso_date: str) -> str:
    day = date.fromisoformat(iso_date)
    return f"{_(_WEEKDAYS[day.weekday()])} {day.day} {_(_MONTHS[day.month - 1])}"


def time_name(time: datetime) -> str:
    return f"{day_name(str(time.date()))}, {time:%H:%M}"


def not_before(on: str, period: str) -> str:
    return _("Not before {time}").format(time=time_name(known_from(on, period)))


def month_name(iso_month: str) -> str:
    return f"{_(_MONTHS[int(iso_month[5:7]) - 1])} {iso_month[:4]}"


def joined(*parts: str) -> str:
    return " · ".join(part for part in parts if part)


def kilograms(kg: float) -> str:
    return _("{kg} kg").format(kg=show(kg))


def boat_label(boat: str) -> str:
    return _("All boats") if boat == TOTAL else _("Boat {boat}").format(boat=boat)


def species_names(lists: Lists, species: str, typed_name: str = "") -> tuple[str, str]:
    """Its name, and a local one."""
    if species == UNASSIGNED:
        return _(typed_name), _("Unknown or mixed")
    return _names(lists.get("species", species))


def gear_names(lists: Lists, gear: str) -> tuple[str, str]:
    """Its name, and a local one."""
    return _names(lists.get("gears", gear))


def _names(row: dict[str, Any]) -> tuple[str, str]:
    return row["name"], "".join(local_names(row)[:1])


def local_names(row: dict[str, Any]) -> list[str]:
    """Those in the script of the tablet's language first."""
    script = block_of(_("Species")[0])
    return sorted(row.get("local_names", []), key=lambda name: block_of(name[:1] or " ") != script)


def amounts_of(line: dict[str, Any], money: Callable[[str], str]) -> str:
    """A catch line's baskets and price."""
    amounts = []
    if not line["weight_kg"]:
        amounts.append(f"{show(line['baskets'])} × {kilograms(line['basket_kg'])}")
    if line["price_per_kg"]:
        amounts.append(_("{price} a kg").format(price=money(show(line["price_per_kg"]))))
    return joined(*amounts)


def whose(item: Item) -> str:
    return _("Recorded by {name}").format(name=item.colleague) if item.colleague else ""


def item_row(item: Item) -> dict[str, Any]:
    name, tone = _STATES[item.state]
    return {
        "text": item.centre,
        "detail": joined(
            day_name(item.date), _("Missed") if item.missed else "", whose(item), item.comment
        ),
        "badge": _(name),
        "badge_tone": tone,
    }


def summary_rows(day: Day, lists: Lists) -> list[dict[str, Any]]:
    """What the day's document says, a row for each period and gear."""
    body = day.body()
    if body["outcome"] == "missed":
        return [{"text": _("Missed"), "detail": _(body["reason"]), "tone": "card"}]
    observed = {period["period"]: period["tallies"] for period in body["periods"]}
    rows = []
    for period in day.periods:
        name = _(PERIOD_NAMES[period])
        if not observed.get(period):
            detail = _("Nothing landed") if period in observed else _("Not observed")
            rows.append({"text": name, "detail": detail})
        for tally in observed.get(period, []):
            detail = _("Landed: {landed} · Sampled: {sampled}, with {kg} kg")
            if not tally["boats"]:  # The catch is not known, which is not 0 kg.
                detail = _("Landed: {landed} · Sampled: {sampled}")
            elif tally.get("as_total"):
                detail = _("Landed: {landed} · Total by enquiry: {kg} kg")
            kg = show(round(sum(map(boat_kg, tally["boats"])), 1))
            detail = detail.format(landed=tally["boats_landed"], sampled=len(tally["boats"]), kg=kg)
            gear = lists.get("gears", tally["gear"])["name"]
            rows.append({"text": joined(name, gear), "detail": detail})
    fish = sum(row["count"] for sample in body["length_samples"] for row in sample["classes"])
    rows.append({"text": _("Fish measured: {count}").format(count=fish)})
    return [row | {"tone": "card"} for row in rows]


def rescue_words(account: dict[str, Any]) -> str:
    repaired = _("The tablet's records were damaged, and are repaired. Days saved: {count}.")
    lines = [repaired.format(count=account["days"])]
    if account["to_check"]:
        days = "; ".join(joined(centre, day_name(on)) for centre, on in account["to_check"])
        lines.append(
            _("From an earlier copy, so check the last entries: {days}.").format(days=days)
        )
    if account["lost"]:
        lines.append(_("Days that could not be read: {count}.").format(count=account["lost"]))
    lines.append(_("Check your programme, sync, and tell your supervisor."))
    lines.append(_("If they ask for the damaged file, save it from the Sync screen."))
    return "\n".join(lines)
