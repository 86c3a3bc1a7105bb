"""Where a file's bytes come from."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from assessment.readers._formats import limits as _limits
from assessment.readers._problems import refusal


@dataclass(frozen=True)
class Upload:
    """A file held in memory, with the name that messages give it."""

    name: str
    content: bytes = field(repr=False)


Source = str | os.PathLike[str] | Upload


def source_name(source: Source) -> str:
    """The name that messages give a file."""
    return source.name if isinstance(source, Upload) else os.fspath(source)


def read_bytes(source: Source) -> bytes:
    name = source_name(source)
    limit = _limits.MAX_FILE_BYTES
    too_large = f"The file is over the limit of {limit / 1e6:g} MB. Split it, by month for example."
    if isinstance(source, Upload):
        content = source.content
    else:
        try:
            if Path(source).stat().st_size > limit:
                raise refusal(name, too_large)
            with Path(source).open("rb") as file:
                content = file.read(limit + 1)  # A pipe has no size to ask for.
        except OSError as error:
            raise refusal(name, f"The file can't be opened: {error.strerror}.") from None
    if len(content) > limit:
        raise refusal(name, too_large)
    if not content or content.isspace():
        raise refusal(name, "The file is empty.")
    return content
