"""Making a sound database out of a damaged one and its copies. The damaged file is kept."""

import json
import re
import shutil
from contextlib import closing
from itertools import count
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from field_app.rules.day import draft_of
from field_app.storage.copies import copies_of
from field_app.storage.database import Database, storage_errors
from field_app.storage.files import whole_or_not_at_all, with_logs
from field_app.storage.salvage import KEYS, Row, is_sound, readable_rows
from field_app.storage.store import Store, day_row

# SQLite stores the name of a setting just before its value.
_TOKEN = re.compile(rb'(?<=token")[\w-]+')


def rescue_if_damaged(path: Path) -> None:
    """Leaves an account in the setting `rescue`, for the app to show."""
    with storage_errors():
        copies = copies_of(path)
        is_gone = not path.exists() or not path.stat().st_size
        if (is_gone and not copies) or (not is_gone and is_sound(path)):
            return
        path.touch()
        kept = _keep(path)
        with whole_or_not_at_all(path) as partial:
            with closing(Store(partial)) as store, store.database.transaction():
                account = _refill(store, copies, kept / path.name)
                store.database.save_settings(rescue=account)
            # SQLite would apply the old file's log to the new one.
            for log in with_logs(path)[1:]:
                log.unlink(missing_ok=True)


def damaged_files(home: Path) -> list[Path]:
    return sorted(path for path in (home / "damaged").glob("*/*") if path.is_file())


def pack_damaged_files(home: Path, path: Path) -> None:
    """A ZIP file for the office, who may read more from them. The token is blanked out."""
    with whole_or_not_at_all(path) as partial, ZipFile(partial, "w", ZIP_DEFLATED) as packed:
        for file in damaged_files(home):
            content = _TOKEN.sub(lambda token: b"x" * len(token[0]), file.read_bytes())
            packed.writestr(str(file.relative_to(home)), content)


def _keep(path: Path) -> Path:
    folders = (path.parent / "damaged" / str(number) for number in count(1))
    folder = next(each for each in folders if not each.exists())
    folder.mkdir(parents=True)
    try:
        for file in filter(Path.exists, with_logs(path)):
            shutil.copy(file, folder)
    except OSError:
        shutil.rmtree(folder)  # Each start would else take more of a full disk.
        raise
    return folder


def _refill(store: Store, copies: list[Path], damaged: Path) -> dict[str, Any]:
    fresh = store.database
    known_days: set[str] = set()
    for table in KEYS:
        for copy in copies:
            _put_all(fresh, table, readable_rows(copy, table)[0])
        rows, known = readable_rows(damaged, table)
        _put_all(fresh, table, rows)
        if table in ("days", "documents"):
            known_days |= known
        if table == "days":
            current = {row["uuid"] for row in rows}
    _agree_with_documents(store)
    # The next sync brings every list afresh, and the screen that was open may be of a lost day.
    fresh.write("update parts set digest = ''")
    fresh.write("delete from settings where name = 'trail'")
    days = fresh.rows("select uuid, centre, date, is_open from days order by date")
    doubtful = [day for day in days if day["is_open"] and day["uuid"] not in current]
    return {
        "days": len(days),
        "to_check": [[day["centre"], day["date"]] for day in doubtful],
        "lost": len(known_days - {day["uuid"] for day in days}),
    }


def _put_all(fresh: Database, table: str, rows: list[Row]) -> None:
    for row in rows:
        is_stale = table == "days" and fresh.rows(
            "select 1 from days where uuid = ? and revision > ?", row["uuid"], row["revision"]
        )
        if not is_stale:
            fresh.put(table, row)


def _agree_with_documents(store: Store) -> None:
    """A day and its newest document each hold enough to stand in for the other."""
    fresh = store.database
    for newest in fresh.rows(
        "select uuid, max(documents.revision) as newest, body from documents"
        " left join days using (uuid) group by uuid having newest > coalesce(days.revision, 0)"
    ):
        draft = draft_of(json.loads(newest["body"]))
        fresh.put("days", day_row(newest["uuid"], draft, is_open=False, revision=newest["newest"]))
    for bare in fresh.rows(
        "select uuid from days left join documents using (uuid, revision)"
        " where revision and body is null"
    ):
        store.replace_lost_document(bare["uuid"])
