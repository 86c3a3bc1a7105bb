from django.db import InterfaceError, OperationalError


class Refused(Exception):
    """A request that can't be met. The message tells the user why, and nothing was saved."""


class Unconfirmed(Refused):
    """It would lose what the message names. Ask again with `token` once the user has seen that."""

    def __init__(self, message: str, token: str) -> None:
        super().__init__(message)
        self.token = token


class Busy(Refused):
    """Others changed the data while it was being read. The same request may well work next time."""


# A dropped connection, a deadlock, a lock that timed out, a full disk.
DATABASE_FAULTS = (OperationalError, InterfaceError)
