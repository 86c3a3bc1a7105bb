"""Whose work a day is. It stays theirs in a colleague's hands, by a backup or with the tablet.

The setting `recorded_by` names the recorder of each day that may have changed hands. Any other day
is the work of the tablet's own enumerator.
"""

from typing import Any

from field_app.storage.database import Database

Person = dict[str, Any]  # A `name`, and the server's `id` if it gave one.


def holder(database: Database) -> Person | None:
    name = database.setting("enumerator")
    return {"name": name, "id": database.setting("enumerator_id")} if name else None


def is_colleague(database: Database, person: Person) -> bool:
    """Whether `person` is known to be another than the tablet's own enumerator."""
    own = holder(database)
    if own is None:
        return False
    if own["id"] and person["id"]:
        return own["id"] != person["id"]
    return own["name"] != person["name"]


def credit_days(database: Database) -> None:
    """Put the name of the tablet's enumerator on each day that has none."""
    if person := holder(database):
        named = {row["uuid"]: person for row in database.rows("select uuid from days")}
        database.save_settings(recorded_by=named | database.setting("recorded_by", {}))


def copy_credit(source: Database, target: Database, uuids: list[str]) -> None:
    known = source.setting("recorded_by", {})
    named = {uuid: known[uuid] for uuid in uuids if uuid in known}
    target.save_settings(recorded_by=named | target.setting("recorded_by", {}))


def colleagues(database: Database) -> dict[str, Person]:
    """Who recorded each day that is not the work of the tablet's own enumerator."""
    named = database.setting("recorded_by", {})
    people = {(person["name"], person["id"]): person for person in named.values()}
    others = [person for person in people.values() if is_colleague(database, person)]
    return {uuid: person for uuid, person in named.items() if person in others}
