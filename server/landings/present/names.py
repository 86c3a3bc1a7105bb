"""How to show the labels of a grouping."""

from collections.abc import Iterable
from typing import Any

from server.landings.compute.stored_cells import CODED

# Stands for a blank sector or group, since an empty parameter means "any".
NO_LABEL = "(none)"


def names_of(grouping: str, labels: Iterable[str]) -> dict[str, str]:
    """A gear or species is shown by its name and code."""
    names = {label: label or NO_LABEL for label in labels}
    if grouping in CODED:
        found: Iterable[Any] = CODED[grouping]._default_manager.filter(code__in=names)
        names |= {row.code: str(row) for row in found}
    return names
