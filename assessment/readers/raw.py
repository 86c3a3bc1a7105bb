"""For readers of files that are no tables: a file's bytes, and errors that name its line."""

from assessment.readers._formats.source import read_bytes, source_name
from assessment.readers._problems import refusal

__all__ = ["read_bytes", "refusal", "source_name"]
