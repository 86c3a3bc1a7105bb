"""A short account of what was read from a file, by which a misreading shows at once."""

from collections import Counter
from dataclasses import dataclass, field

from assessment.wording import first_few

__all__ = ["Account"]

_MOST_NAMED = 12


@dataclass
class Account:
    """What a reader made of one file. `str` gives it as lines of text.

    Attributes:
        fields: For each field, the header that it came from and its unit, in words.
        unread: The headers of the columns that hold something and were not used.
        rows_read: The rows under the headers of the sheets that were used.
        left_out: How many of those rows were not kept, by the reason.
        dates: The first and the last date, in words.
        total: What the kept rows add up to, in words.
    """

    file: str
    sheets_used: list[str] = field(default_factory=list)
    sheets_unused: list[str] = field(default_factory=list)
    fields: dict[str, str] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)
    rows_read: int = 0
    left_out: Counter[str] = field(default_factory=Counter)
    dates: str = ""
    total: str = ""

    @property
    def rows_kept(self) -> int:
        return self.rows_read - self.left_out.total()

    def lines(self) -> list[tuple[str, str]]:
        """Each line's label and its text."""
        reasons = "; ".join(f"{count:,} ({why})" for why, count in self.left_out.items() if count)
        rows = f"{self.rows_read:,} read, {self.rows_kept:,} kept"
        lines = [
            ("Sheets used", ", ".join(self.sheets_used)),
            ("Sheets not used", ", ".join(self.sheets_unused)),
            *self.fields.items(),
            ("Columns not used", first_few(self.unread, _MOST_NAMED)),
            ("Rows", rows if self.rows_read else ""),
            ("Rows left out", reasons),
            ("Dates", self.dates),
            ("Total", self.total),
        ]
        return [(label, text) for label, text in lines if text]

    def __str__(self) -> str:
        lines = self.lines()
        width = max(len(label) for label, _ in lines)
        listed = (f"  {label:<{width}}  {text}" for label, text in lines)
        return "\n".join([f"What was read from {self.file}:", *listed])
