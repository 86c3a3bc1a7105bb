"""Writing a file so that a kill or a full disk never leaves half of one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from field_app.storage.database import storage_errors


@contextmanager
def whole_or_not_at_all(path: Path) -> Iterator[Path]:
    """Gives a path to write to, which becomes `path` once it is on the disk."""
    partial = path.with_name(path.name + ".part")
    with storage_errors():
        path.parent.mkdir(parents=True, exist_ok=True)
        _remove(partial)
        try:
            yield partial
            with partial.open("rb+") as file:
                os.fsync(file.fileno())
            partial.replace(path)
        finally:
            _remove(partial)


def with_logs(database: Path) -> list[Path]:
    """A SQLite file, and those that may stand beside it."""
    return [Path(f"{database}{ending}") for ending in ("", "-wal", "-shm", "-journal")]


def _remove(partial: Path) -> None:
    for path in with_logs(partial):
        path.unlink(missing_ok=True)
