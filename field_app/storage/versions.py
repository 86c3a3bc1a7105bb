"""This tablet's copy of a day beside the server's.

Each version has a hash. A draft lists those that it was made from, and the server lets a document
change only a version on that list. Anything else becomes a conflict for the supervisor.
"""

from datetime import date
from typing import Any

from field_app.storage.database import Database

Row = dict[str, Any]

_BOTH = """
    select days.uuid, days.revision, is_open, days.outcome, documents.state as delivery,
        json_extract(draft, '$._version') as version,
        coalesce(json_extract(draft, '$._seen[#-1]'), documents.hash) as hash,
        reviews.revision as their_revision, reviews.hash as their_hash, reviews.state,
        corrected_version, has_conflict
    from reviews join days using (uuid) left join documents
        on documents.uuid = days.uuid and documents.revision = days.revision
    where reviews.centre is not null
"""


def seen_by(database: Database, uuid: str, draft: Row) -> list[str]:
    """The hashes of the versions that `draft` was made from, the latest last."""
    if "_seen" in draft:
        return draft["_seen"]
    # The draft is an older app's, or was rescued from its document.
    own = database.rows("select hash from documents where uuid = ? order by revision", uuid)
    return [row["hash"] for row in own]


def is_stale(database: Database, uuid: str, draft: Row) -> bool:
    """Whether the server is known to have a version that `draft` was not made from."""
    for both in database.rows(f"{_BOTH} and days.uuid = ?", uuid):
        if both["their_hash"] in seen_by(database, uuid, draft):
            return False
        if "_version" in draft and "_seen" not in draft:  # An older app fetched it, with no hash.
            return _is_behind(both | {"their_hash": None})
        return bool(both["their_hash"]) or _is_behind(both)
    return False


def to_fetch(database: Database, since: date) -> list[str]:
    """The days to get from the server: returned and recent ones, and those that have changed."""
    absent = database.rows(
        "select uuid from reviews where centre is not null and revision"
        " and uuid not in (select uuid from days) and (state = 'returned' or date >= ?)",
        str(since),
    )
    held = [both for both in database.rows(_BOTH) if _may_be_replaced(both) and _differs(both)]
    return [row["uuid"] for row in absent + held]


def may_be_replaced(database: Database, uuid: str) -> bool:
    """Whether the server's version can take the place of this tablet's, and nothing is lost."""
    return all(map(_may_be_replaced, database.rows(f"{_BOTH} and days.uuid = ?", uuid)))


def _may_be_replaced(both: Row) -> bool:
    has_changes = both["is_open"] or both["delivery"] in ("waiting", "refused")
    is_answered = both["their_revision"] >= both["revision"] and not both["has_conflict"]
    return is_answered and not has_changes


def _differs(both: Row) -> bool:
    if both["outcome"] == "withdrawn":
        return both["state"] != "excluded" or both["their_revision"] > both["revision"]
    is_other = both["their_hash"] and both["their_hash"] != both["hash"]
    return bool(is_other) or _is_behind(both)


def _is_behind(both: Row) -> bool:
    """By the numbers, which are all that an older server gives."""
    if both["their_revision"] > both["revision"]:
        return True
    return not both["their_hash"] and (both["corrected_version"] or 0) > (both["version"] or 0)
