"""One file holds a whole installation, because everything is in the database."""

import os
import tempfile
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.utils import timezone

from server.common.errors import Refused
from server.common.migrate import migrate_if_needed
from server.config.home import USE_THE_SERVICES_VARIABLES
from server.operations import postgresql_backup, sqlite_backup

_ENGINES = {"sqlite": sqlite_backup, "postgresql": postgresql_backup}


def database_name() -> str:
    """For messages, so that a command run with the wrong variables shows it."""
    database = connection.settings_dict
    host = f" on {database['HOST']}" if database["HOST"] else ""
    return f"The {connection.display_name} database {database['NAME']}{host}"


def back_up(target: Path | None = None) -> Path:
    """Write a consistent copy to a new file, or into a folder. It appears only once it is whole."""
    engine = _ENGINES[connection.vendor]
    if not (engine.exists() and _holds_data()):
        raise Refused(f"{database_name()} holds no Catchbook data. {USE_THE_SERVICES_VARIABLES}")
    if target is None:
        target = settings.CATCHBOOK_HOME / "backups"
        target.mkdir(exist_ok=True)
    if target.is_dir():
        target /= f"catchbook-{timezone.now():%Y%m%d-%H%M%S-%f}{engine.SUFFIX}"
    if target.exists():
        raise Refused(f"{target} exists already. A backup never overwrites a file.")
    if not target.parent.is_dir():
        raise Refused(f"The folder {target.parent} does not exist.")
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".partial-") as folder:
        partial = Path(folder, target.name)
        partial.touch(mode=0o600)
        engine.dump(partial)
        with partial.open("rb+") as file:
            os.fsync(file.fileno())
        partial.replace(target)
    return target


def restore(source: Path, *, replace: bool) -> Path | None:
    """Make the database what `source` holds, in one step. Returns the copy of what it replaced."""
    engine = _ENGINES[connection.vendor]
    with source.open("rb") as file:
        start = file.read(16)
    if not start.startswith(engine.MAGIC):
        raise Refused(f"{source} is not a backup of a {connection.display_name} database.")
    engine.verify(source)
    kept = None
    if _holds_data():
        if not replace:
            raise Refused(
                "This installation holds data. Add --replace to put the backup in its place; "
                "what is here now will be backed up first."
            )
        kept = back_up()
    engine.load(source)
    migrate_if_needed()
    return kept


def _holds_data() -> bool:
    tables = {"auth_user", "frame_zone", "frame_species", "frame_gear"}
    with connection.cursor() as cursor:
        for table in tables & set(connection.introspection.table_names()):
            cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")
            if cursor.fetchone():
                return True
    return False
