"""Keeping a change of the frame apart from the work that copies from it."""

from collections.abc import Iterable

from django.core.exceptions import ObjectDoesNotExist
from django.db import connection
from django.db.models import Model

from server.common.errors import Refused
from server.frame.models import Placement

WRITERS_GATE = Placement._meta.db_table


def hold_frame(*, to_change: bool = False) -> None:
    """Until this transaction ends, no other changes the frame. Many may hold it at once.

    `to_change` it, wait until none does. Take it before any other lock, or two transactions could
    wait for each other. SQLite needs none of this, since its writers take turns.
    """
    if connection.vendor == "postgresql":
        mode = "EXCLUSIVE" if to_change else "ROW SHARE"
        with connection.cursor() as cursor:
            cursor.execute(f"LOCK TABLE {WRITERS_GATE} IN {mode} MODE")


def hold_as_stored(*rows: Model, to_change: bool = False) -> None:
    """Hold the frame, and read `rows` again. They may have been changed since a form chose them.

    Saving such a row as it was would take back a colleague's change, or bring back a merged one.
    """
    hold_frame(to_change=to_change)
    for row in rows:
        try:
            row.refresh_from_db()
        except ObjectDoesNotExist:
            raise _gone(type(row)) from None


def require_stored(rows: Iterable[Model]) -> None:
    """For many rows of one table that are only pointed to. Call it while the frame is held."""
    chosen = list(rows)
    if chosen:
        model = type(chosen[0])
        if {row.pk for row in chosen} - set(model._default_manager.values_list("pk", flat=True)):
            raise _gone(model)


def _gone(model: type[Model]) -> Refused:
    kind = model._meta.verbose_name
    return Refused(f"Someone merged or removed this {kind} just now. Open the page again.")
