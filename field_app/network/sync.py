"""The tablet's side of docs/sync.md. Any step can be cut short and run again."""

import platform
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from threading import Event
from typing import Any

from field_app import VERSION
from field_app.errors import NotEnrolled, SyncError, TooLarge
from field_app.language import _
from field_app.network import transport
from field_app.rules import clock
from field_app.rules.protocol import FORMAT
from field_app.rules.quantities import plain_digits
from field_app.storage import credit, versions
from field_app.storage.database import to_json
from field_app.storage.files import whole_or_not_at_all
from field_app.storage.outbox import Document
from field_app.storage.store import Store

# Small requests get through a weak signal, and each is acknowledged by itself.
UPLOAD_BATCH = 10
RECONCILE_BATCH = 500
# A new tablet gets the entries of this long ago, and only the state of earlier days.
FETCH_SINCE = timedelta(days=45)
_KEPT_BY_SERVER = ("accepted", "duplicate", "superseded", "conflict")


@dataclass
class Report:
    sent: int = 0
    refused: int = 0
    lost_by_server: int = 0
    parts_downloaded: int = 0


@contextmanager
def _well_formed() -> Iterator[None]:
    try:
        yield
    except (KeyError, IndexError, TypeError, ValueError, AttributeError) as error:
        raise transport.not_an_answer() from error


def _refuse_practice(store: Store) -> None:
    if store.is_practice:
        raise SyncError(_("Practice records are never sent."))


class Client:
    """Once `stop` is set, the client sends nothing more and takes in no answer."""

    def __init__(
        self,
        store: Store,
        *,
        waits: Sequence[float] = transport.RETRY_WAITS,
        stop: Event | None = None,
    ) -> None:
        _refuse_practice(store)
        self._store = store
        self._database = store.database
        self._waits = waits
        self._stop = stop or Event()

    def enrol(self, server: str, code: str, *, device: str = "") -> None:
        """Trade a one-time code for a token. Records already on the tablet stay."""
        server = transport.server_address(server)
        request = {
            "code": plain_digits(code),
            "device": device or f"{platform.system()} {platform.machine()}",
            "app_version": VERSION,
        }
        # Never retried: if only the answer was lost, the code is spent.
        answer = self._send(server, "enrol", request, waits=())
        with _well_formed(), self._database.transaction():
            identity = {name: answer[name] for name in ("token", "tablet", "enumerator")}
            identity["enumerator_id"] = answer.get("enumerator_id")
            if self._database.setting("tablet"):
                credit.credit_days(self._database)  # The tablet may be passing to a colleague.
            self._database.save_settings(server=server, **identity)
            clock.remember_server_time(self._database, answer["server_time"])

    def change_address(self, server: str) -> None:
        """Keep the enrolment at the server's new address. Ask the user first: it gets the token."""
        server = transport.server_address(server)
        nothing: dict[str, Any] = {"held": []}
        # A mistyped address must not get the token. Catchbook refuses a call that has none.
        with suppress(NotEnrolled):
            self._send(server, "reconcile", nothing, waits=())
            raise transport.not_an_answer()
        try:
            self._send(server, "reconcile", nothing, token=self._enrolment()[1], waits=())
        except NotEnrolled as error:
            message = _("That server does not know this tablet. Check the address, or use a code.")
            raise SyncError(message) from error
        self._database.save_settings(server=server)

    def sync(self) -> Report:
        """Send what waits, send again what the server has lost, then fetch what is new."""
        report = Report()
        with _well_formed():
            self._upload(self._store.outbox.unsent(), report)
            self._upload(self._lost_by_server(report), report)
            self._download(report)
            self._fetch_days()
        self._database.save_settings(last_sync=self._database.setting("clock")[0])
        return report

    def _enrolment(self) -> tuple[str, str]:
        """The address and the token, read together so that neither goes with another's."""
        with self._database.transaction():
            server, token = self._database.setting("server"), self._database.setting("token")
        if not token:
            raise NotEnrolled(_("This tablet is not enrolled yet."))
        return server, token

    def _send(self, server: str, route: str, request: Any, **options: Any) -> dict[str, Any]:
        authority = self._database.setting("authority", "")
        if not self._stop.is_set():
            answer = transport.post(
                server, route, request, authority=authority, stop=self._stop, **options
            )
            if not self._stop.is_set():
                return answer
        raise SyncError(_("Sync failed. Your records are safe on the tablet."))

    def _post(self, route: str, **request: Any) -> dict[str, Any]:
        server, token = self._enrolment()
        answer = self._send(server, route, request, token=token, waits=self._waits)
        clock.remember_server_time(self._database, answer["server_time"])
        return answer

    def _upload(self, documents: list[Document], report: Report) -> None:
        for first in range(0, len(documents), UPLOAD_BATCH):
            self._upload_batch(documents[first : first + UPLOAD_BATCH], report)

    def _upload_batch(self, batch: list[Document], report: Report) -> None:
        outbox = self._store.outbox
        try:
            answer = self._post("upload", tablet_time=clock.now().isoformat(), documents=batch)
        except TooLarge as error:
            if len(batch) == 1:
                outbox.mark(batch[0], "refused", str(error))
                report.refused += 1
            else:
                for document in batch:
                    self._upload_batch([document], report)
            return
        with self._database.transaction():
            for document, result in zip(batch, answer["results"], strict=True):
                if any(result[name] != document[name] for name in ("uuid", "revision", "hash")):
                    raise transport.not_an_answer()
                if result["outcome"] in _KEPT_BY_SERVER:
                    is_conflict = result["outcome"] == "conflict"
                    outbox.mark(document, "sent", result["message"] if is_conflict else "")
                    report.sent += 1
                else:
                    outbox.mark(document, "refused", str(result["message"]))
                    report.refused += 1

    def _lost_by_server(self, report: Report) -> list[Document]:
        outbox = self._store.outbox
        lost = []
        held = outbox.held()
        for first in range(0, len(held), RECONCILE_BATCH):
            batch = held[first : first + RECONCILE_BATCH]
            missing = set(self._post("reconcile", held=batch)["missing"])
            lost += [
                outbox.document(h["uuid"], h["revision"]) for h in batch if h["uuid"] in missing
            ]
        with self._database.transaction():
            for document in lost:
                outbox.mark(document, "waiting")
        report.lost_by_server = len(lost)
        return lost

    def _download(self, report: Report) -> None:
        lists = self._store.lists
        answer = self._post("download", have=lists.digests(), format=FORMAT)
        for part in answer["parts"]:
            lists.apply(part)
            report.parts_downloaded += 1
        for name in answer["dropped"]:
            lists.drop(name)

    def _fetch_days(self) -> None:
        since = clock.read(self._database).today - FETCH_SINCE
        wanted = versions.to_fetch(self._database, since)
        for first in range(0, len(wanted), UPLOAD_BATCH):
            for day in self._post("fetch", uuids=wanted[first : first + UPLOAD_BATCH])["days"]:
                self._store.take_from_server(day)

    def fetch(self, uuid: str) -> dict[str, Any]:
        """The server's version of one day, for `Store.take_from_server`."""
        with _well_formed():
            days = self._post("fetch", uuids=[uuid])["days"]
            if not days:
                raise SyncError(_("The server did not give this day. Ask your supervisor."))
            return days[0]


def export_file(store: Store, path: Path, *, everything: bool = False) -> int:
    """Write the unsent documents (or all) for a supervisor to import. Returns their number.

    They stay waiting: only the server's own answer marks a document sent.
    """
    _refuse_practice(store)
    if not store.database.setting("tablet"):
        raise NotEnrolled(_("This tablet is not enrolled yet."))
    documents = store.outbox.everything() if everything else store.outbox.unsent()
    content = {
        "format": FORMAT,
        "tablet": store.database.setting("tablet"),
        "tablet_time": clock.now().isoformat(),
        "documents": documents,
    }
    with whole_or_not_at_all(path) as partial:
        partial.write_text(to_json(content), encoding="ascii")
    return len(documents)
