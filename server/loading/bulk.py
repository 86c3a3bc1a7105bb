"""Writing a million rows from a table."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import pandas as pd
from django.db import connection, transaction
from django.db.models import Model

from server.common.bulk import insert_rows

BATCH_ROWS = 20_000
_CACHE_KB = 32_000
# Any number will do, as long as nothing else uses it for an advisory lock.
_LOAD_LOCK = 0x4C4F4144


def wait_for_other_loads() -> None:
    """Let one load run at a time, or two could each find a centre-day missing and add it.

    SQLite does so by itself, since a transaction starts by taking the write lock.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_LOAD_LOCK])


def insert(model: type[Model], rows: pd.DataFrame, advance: Callable[[int], object]) -> None:
    """Insert `rows`, whose columns are the table's. Other fields get their plain defaults."""
    defaults = {
        field.column: field.get_db_prep_save(field.get_default(), connection)
        for field in model._meta.concrete_fields
        if field.column not in rows
        and not (field.null or field.primary_key or field.generated or field.has_db_default())
    }
    columns = [str(name) for name in (*rows.columns, *defaults)]
    with _large_cache():
        for start in range(0, len(rows), BATCH_ROWS):
            batch = rows.iloc[start : start + BATCH_ROWS]
            insert_rows(model, columns, _records(batch, list(defaults.values())))
            advance(len(batch))
    if connection.vendor == "postgresql" and len(rows) > BATCH_ROWS:
        # The estimates start at once, before autovacuum has told the planner of these rows.
        transaction.on_commit(lambda: _analyse(model), robust=True)


@contextmanager
def _large_cache() -> Iterator[None]:
    """SQLite's usual 2 MB can't hold the ends of an index of a thousand species."""
    if connection.vendor != "sqlite":
        yield
        return
    driver = connection.connection
    [usual] = driver.execute("PRAGMA cache_size").fetchone()
    driver.execute(f"PRAGMA cache_size = -{_CACHE_KB}")
    try:
        yield
    finally:
        driver.execute(f"PRAGMA cache_size = {usual}")


def _analyse(model: type[Model]) -> None:
    with connection.cursor() as cursor:
        cursor.execute(f"ANALYZE {connection.ops.quote_name(model._meta.db_table)}")


def _records(batch: pd.DataFrame, constants: list[Any]) -> list[tuple[Any, ...]]:
    columns = [batch[name].to_numpy(object, na_value=None).tolist() for name in batch]
    return list(zip(*columns, *([value] * len(batch) for value in constants), strict=True))
