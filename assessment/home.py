"""Where an installation keeps its state."""

import os
import tempfile
from pathlib import Path

from platformdirs import user_data_path


def home() -> Path:
    """`CATCHBOOK_HOME`, which may not exist yet."""
    return (
        Path(os.environ.get("CATCHBOOK_HOME") or user_data_path("catchbook", appauthor=False))
        .expanduser()
        .resolve()
    )


def cache_folder(name: str) -> Path | None:
    """A folder under the home for what may be deleted, or None if it can't be written."""
    try:
        home().mkdir(parents=True, exist_ok=True, mode=0o700)
        folder = home() / "cache" / name
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            probe.write(b"..")
    except (OSError, RuntimeError):
        return None
    return folder


def keep_plot_cache() -> None:
    """Have matplotlib list its fonts under the home. For commands: a library leaves that alone."""
    if "MPLCONFIGDIR" not in os.environ and (folder := cache_folder("matplotlib")):
        os.environ["MPLCONFIGDIR"] = str(folder)
