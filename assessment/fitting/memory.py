"""Keeps a long-running worker small under glibc. With another C library it does nothing."""

import ctypes
from contextlib import suppress

_M_ARENA_MAX = -8
_MOST_HEAPS = 2


def share_heaps() -> None:
    """Each of JAX's threads would get a heap of its own, and keep up to 64 MB of it unused."""
    with suppress(OSError, AttributeError):
        ctypes.CDLL("libc.so.6").mallopt(_M_ARENA_MAX, _MOST_HEAPS)


def return_freed() -> None:
    """Compiling frees much memory, which the process would otherwise keep."""
    with suppress(OSError, AttributeError):
        ctypes.CDLL("libc.so.6").malloc_trim(0)
