"""Finished documents. Every revision is kept for good; only a day's newest is sent."""

import json
from typing import Any

from field_app.rules.protocol import FORMAT, content_hash
from field_app.storage.credit import colleagues
from field_app.storage.database import Database, to_json

Document = dict[str, Any]

_NEWEST = "documents join days using (uuid, revision)"


class Outbox:
    """A document is `waiting`, `sent`, or `refused` (and then tried again at each sync).

    One that is `fetched` is the server's copy of a day that another tablet recorded.
    """

    def __init__(self, database: Database) -> None:
        self._database = database

    def add(
        self, uuid: str, revision: int, body: dict[str, Any], state: str = "waiting"
    ) -> Document:
        self._database.write(
            "insert into documents values (?, ?, ?, ?, '', ?, ?)",
            *(uuid, revision, content_hash(body), state, to_json(body), FORMAT),
        )
        return self.document(uuid, revision)

    def document(self, uuid: str, revision: int) -> Document:
        [row] = self._database.rows(
            "select format, uuid, revision, hash, body from documents"
            " where uuid = ? and revision = ?",
            *(uuid, revision),
        )
        document = row | {"body": json.loads(row["body"])}
        # Outside the body, so that a day finished before the tablet changed hands keeps its hash.
        if colleague := colleagues(self._database).get(uuid):
            document["recorded_by"] = colleague
        return document

    def unsent(self) -> list[Document]:
        return self._documents("state in ('waiting', 'refused')")

    def everything(self) -> list[Document]:
        return self._documents("state != 'fetched'")

    def _documents(self, condition: str) -> list[Document]:
        query = f"select uuid, revision from {_NEWEST} where {condition} order by date, uuid"
        return [self.document(**row) for row in self._database.rows(query)]

    def held(self) -> list[dict[str, Any]]:
        """The identity of each document that the server should have."""
        return self._database.rows(
            f"select uuid, revision, hash from {_NEWEST} where state = 'sent'"
        )

    def counts(self) -> dict[str, int]:
        rows = self._database.rows(f"select state, count(*) as n from {_NEWEST} group by state")
        return {"waiting": 0, "sent": 0, "refused": 0} | {row["state"]: row["n"] for row in rows}

    def mark(self, document: Document, state: str, message: str = "") -> None:
        self._database.write(
            "update documents set state = ?, message = ? where uuid = ? and revision = ?",
            *(state, message, document["uuid"], document["revision"]),
        )
