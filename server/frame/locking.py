"""Keeping a change of the frame apart from the work that copies from it."""

from django.db import connection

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
