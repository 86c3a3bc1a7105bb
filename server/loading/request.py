"""What a load is asked to do, and what it reports back."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from pathlib import PurePath
from typing import Any

from django.contrib.auth.models import User

from assessment.readers import Account, Problems, ReadOptions, Source, Upload
from assessment.wording import counted
from field_app.rules.protocol import content_hash
from server.fieldwork.day_states import Step
from server.fieldwork.models import CentreDay, Change

# Called with what is being done and the share of the whole load that is finished.
Progress = Callable[[str, float], object]


@dataclass(frozen=True, kw_only=True)
class Request:
    """One file to load. No `user` means the command line, which may do anything."""

    kind: str
    source: Source
    options: ReadOptions = field(default_factory=ReadOptions)
    user: User | None = None
    approve: bool = False
    add_missing: bool = False
    replace: bool = False
    replace_corrections: bool = False
    from_month: date | None = None
    species: str = ""
    area: str = ""
    year: int | None = None
    dash_is_nil: bool = False
    absent_is_nil: bool = False
    dry_run: bool = False
    progress: Progress = lambda doing, share: None
    # The `Outcome.digest` of a preview. A load that would do anything else is taken back.
    previewed: str | None = None
    # Set by `load`: the id under which this upload will be recorded.
    upload_id: int | None = None

    @property
    def file(self) -> str:
        return self.source.name if isinstance(self.source, Upload) else str(self.source)

    @property
    def file_name(self) -> str:
        return "".join(c if c.isprintable() else "?" for c in PurePath(self.file).name)

    @property
    def reason(self) -> str:
        """What the history says of each change."""
        return f"Loaded from {self.file_name}"

    def step(self, action: Change.Action) -> Step:
        return Step(action, self.user, self.reason, self.upload_id)

    def problems(self) -> Problems:
        return Problems(self.file)


@dataclass
class Outcome:
    """What a load did, or in a dry run would do.

    Attributes:
        account: What was read from the file.
        counts: Numbers by what they count, such as "centre-days added". Zeros are left out.
        notes: What was skipped or assumed, in sentences.
        changed: Whether anything stored is different afterwards.
        span: The file's dates and totals, in a sentence.
        days: The centre-days that it speaks of: drafts, which have an id if added, and stored ones.
        zone_ids: The zones that it changes otherwise than by their centre-days.
        before: By id, what those stored ones were, as `UploadedDay.before` with their `version`.
        is_saved: False for a dry run, and for a load that was not as previewed.
        sample: The first rows as they were understood, as text under `columns`.
    """

    rows: int = 0
    account: Account | None = None
    counts: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    changed: bool = False
    is_saved: bool = False
    span: str = ""
    days: list[CentreDay] = field(default_factory=list)
    zone_ids: set[int] = field(default_factory=set)
    before: dict[int, dict[str, Any]] = field(default_factory=dict)
    columns: list[str] = field(default_factory=list)
    sample: list[list[str]] = field(default_factory=list)

    @property
    def done(self) -> str:
        return ", ".join(self.phrases)

    @property
    def phrases(self) -> list[str]:
        return [counted(number, _singular(what), what) for what, number in self.counts.items()]

    @property
    def digest(self) -> str:
        return content_hash([self.counts, self.notes, str(self.account), self.columns, self.sample])

    def count(self, what: str, number: int, *, is_change: bool = True) -> None:
        if number:
            self.counts[what] = self.counts.get(what, 0) + int(number)
            self.changed |= is_change


def _singular(what: str) -> str:
    """As in "catch added". The first plural is the thing counted."""
    return re.sub(r"(?<=ch)es\b|(?<!specie)s\b", "", what, count=1)
