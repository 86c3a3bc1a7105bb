"""Where an installation keeps its state."""

import os
from pathlib import Path

from platformdirs import user_data_path


def home() -> Path:
    """`CATCHBOOK_HOME`, which may not exist yet."""
    return (
        Path(os.environ.get("CATCHBOOK_HOME") or user_data_path("catchbook", appauthor=False))
        .expanduser()
        .resolve()
    )
