"""What the labels of stored figures stand for today.

A release keeps the labels of its day, so after a change of name one thing has several. They are
counted as one. Labels that were released side by side, and merged later, stay apart: a release
never moves, and the error of their sum is not known.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

import pandas as pd
from django.db.models import OuterRef, Subquery

from server.frame.lookup import present_names
from server.frame.models import Zone
from server.landings.compute.stored_cells import CODED
from server.landings.compute.survey_from_records import Scope
from server.landings.models import Estimate, Label


class Use(NamedTuple):
    """A `label` in the figures of a `month`. Labels of one `occasion` were used side by side."""

    month: str
    label: str
    present: str
    occasion: Hashable
    is_frozen: bool


@dataclass
class Family:
    """The labels of one thing in an answer, oldest first."""

    present: str
    labels: list[str]
    is_apart: bool = False
    # Whether every occasion has the same labels.
    is_steady: bool = True
    is_frozen: bool = True

    @property
    def joint_label(self) -> str:
        return self.labels[-1] if self.is_frozen else self.present

    def picked_by(self, asked: str) -> list[str]:
        return [asked] if self.is_apart and asked in self.labels else self.labels

    def note(self, asked: str | None) -> str:
        """What a reader can't tell from the label of a row, or from the name that they `asked`."""
        if self.is_apart and (asked or not self.is_steady):
            alone = f": these figures are those labelled {asked}" * (asked in self.labels)
            return f"{' and '.join(self.labels)} were apart, and are now {self.present}{alone}"
        used = [*self.labels] * (self.is_frozen or len(self.labels) > 1)
        names = dict.fromkeys([*used, *filter(None, [asked])])
        former = [name for name in names if name != self.present]
        is_plain = len(names) == 1 and self.is_frozen
        if self.is_apart or is_plain or not former:
            return ""
        return f"{self.present} was formerly {' and '.join(former)}"


@dataclass
class Naming:
    """The labels of one grouping in one answer. Those that never changed may be left out."""

    families: dict[str, Family] = field(default_factory=dict)

    @classmethod
    def of(cls, uses: Iterable[Use]) -> "Naming":
        by_thing = defaultdict(list)
        for use in sorted(uses, key=lambda use: (use.month, use.label)):
            by_thing[use.present].append(use)
        return cls({present: _family(present, own) for present, own in by_thing.items()})

    def family(self, present: str) -> Family:
        return self.families.get(present) or Family(present, [present], is_frozen=False)

    def notes(self) -> dict[str, str]:
        """By the label of a row."""
        return {
            label: note
            for family in self.families.values()
            if (note := family.note(None))
            for label in (*family.labels, family.joint_label)
        }

    def joined(self) -> dict[str, str]:
        """The label under which each is counted, where that is another."""
        return {
            label: family.joint_label
            for family in self.families.values()
            for label in family.labels
            if not family.is_apart and label != family.joint_label
        }

    def into(self, other: "Naming") -> dict[str, str | None]:
        """The labels of its rows in `other`. None where a merger leaves nothing to compare with."""
        found: dict[str, str | None] = {}
        for present in self.families.keys() | other.families.keys():
            own, theirs = self.family(present), other.family(present)
            if not (own.is_apart or theirs.is_apart):
                found |= dict.fromkeys([*own.labels, own.joint_label], theirs.joint_label)
            elif set(own.labels) != set(theirs.labels) or not (own.is_steady and theirs.is_steady):
                found |= dict.fromkeys([*own.labels, own.joint_label])
        return found


def _family(present: str, uses: list[Use]) -> Family:
    occasions = defaultdict(set)
    for use in uses:
        occasions[use.occasion].add(use.label)
    newest_first = dict.fromkeys(use.label for use in reversed(uses))
    return Family(
        present,
        list(newest_first)[::-1],
        is_apart=any(len(labels) > 1 for labels in occasions.values()),
        is_steady=all(len(labels) == len(newest_first) for labels in occasions.values()),
        is_frozen=all(use.is_frozen for use in uses),
    )


class StoredLabels:
    """Every `Label`, with the present code of the gear or species that it stands for."""

    def __init__(self) -> None:
        codes = {
            f"{name}_code": Subquery(
                model.objects.filter(pk=OuterRef(f"{name}_id")).order_by().values("code")
            )
            for name, model in CODED.items()
        }
        self._rows = list(Label.objects.annotate(**codes).values("pk", "text", *codes))
        self._found: dict[str, pd.DataFrame] = {}
        self._former: dict[str, dict[str, str]] = {}

    def present_code(self, name: str, code: str) -> str:
        if name not in self._former:
            self._former[name] = present_names(CODED[name])
        return self._former[name].get(code, code)

    def table(self, name: str) -> pd.DataFrame:
        """The `label` and the `present` name of each, as one of this grouping. Indexed by id."""
        if name not in self._found:
            labels = present = [row["text"] for row in self._rows]
            if name in CODED:
                codes = (row[f"{name}_code"] or row["text"] for row in self._rows)
                present = [self.present_code(name, code) for code in codes]
                # A code that passed to another gear or species must not join their figures.
                in_use = {row[f"{name}_code"] for row in self._rows} & set(present)
                labels = [
                    f"{label} (now {now})" if label != now and label in in_use else label
                    for label, now in zip(labels, present, strict=True)
                ]
            ids = pd.Index([row["pk"] for row in self._rows], dtype=int)
            self._found[name] = pd.DataFrame(
                {"label": labels, "present": present}, ids, dtype=object
            )
        return self._found[name]

    def present(self, name: str, asked: str) -> str:
        table = self.table(name)
        found = table.loc[table["label"] == asked, "present"]
        return found.iloc[0] if len(found) else self.present_code(name, asked)

    def changed(self, name: str) -> pd.DataFrame:
        """The rows of `table` for those that have had more than one code."""
        table = self.table(name)
        return table[
            table["present"].isin(table.loc[table["label"] != table["present"], "present"])
        ]

    def ids(self, name: str, labels: Collection[str]) -> list[int]:
        table = self.table(name)
        return table.index[table["label"].isin(labels)].tolist()


def present_place(name: str, asked: str, zone_ids: Collection[int] | None) -> str | None:
    """The present name of a state, district or zone of the reader's, given any that it has had."""
    zones = Zone.objects.all() if zone_ids is None else Zone.objects.filter(pk__in=zone_ids)
    column = {"state": "district__state__name", "district": "district__name", "zone": "name"}[name]
    if zones.filter(**{column: asked}).exists():
        return asked
    former = zones.filter(**{column.removesuffix("name") + "former_names__name": asked})
    if present := former.values_list(column, flat=True).first():
        return present
    stored = Estimate.objects.filter(Scope(date.min, date.max, zone_ids).condition())
    found = stored.filter(**{f"coverage__{name}": asked}).values_list(f"{name}__name")
    return next((present or asked for (present,) in found[:1]), None)
