"""Rules that the survey's files share: spellings, keywords, and rows that must agree."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from assessment.readers._grid import plain
from assessment.readers._problems import quoted
from assessment.readers._sheet import Sheet

if TYPE_CHECKING:
    import pandas as pd

PERIODS = {
    "afternoon": ("pm", "p.m", "after noon", "an", "a.n", "12-18"),
    "night": ("overnight", "18-6", "18-06"),
    "morning": ("am", "a.m", "forenoon", "fn", "f.n", "6-12", "06-12"),
}


def spelling_key(name: str) -> str:
    """What two spellings of one code or name share: they may differ in case and a final stop."""
    return plain(name).casefold().removesuffix(".") or name


def respell(frame: pd.DataFrame, name: str, spell: Callable[[str], str]) -> None:
    """Rewrite each distinct text of a column of categories."""
    import pandas as pd

    column = frame[name].cat
    words = np.array([spell(word) for word in column.categories], object)
    distinct, merged = np.unique(words, return_inverse=True)
    frame[name] = pd.Categorical.from_codes(merged[column.codes], distinct)


def unify_spellings(frame: pd.DataFrame, *names: str) -> None:
    """Give `Trawl` and `trawl` whichever spelling is commoner, so that they stay one gear."""
    for name in names:
        usual = {spelling_key(word): word for word in frame[name].value_counts().index[::-1]}
        respell(
            frame, name, {w: usual[spelling_key(w)] for w in frame[name].cat.categories}.__getitem__
        )


def tidy_boats(frame: pd.DataFrame) -> None:
    # Programs write boat 7 as 7.0 in a column that has empty cells, and R writes those as NA.
    respell(frame, "boat", lambda boat: re.sub(r"^(\d+)[.,]0$|^NA$", r"\1", boat))
    unify_spellings(frame, "boat")


def keywords(
    sheet: Sheet, frame: pd.DataFrame, name: str, allowed: Mapping[str, Sequence[str]]
) -> None:
    """Bring a column to the `allowed` words, each of which has other spellings."""
    words = {spelling: word for word, others in allowed.items() for spelling in (word, *others)}
    respell(frame, name, lambda text: words.get(spelling_key(text), text))
    report(
        sheet,
        frame,
        name,
        ~frame[name].isin([*allowed, ""]),
        lambda at: f"{quoted(frame[name].iloc[at])} is not one of {', '.join(allowed)}.",
    )


def add_absent_columns(sheet: Sheet, frame: pd.DataFrame, *names: str) -> None:
    import pandas as pd

    for column in sheet.columns:
        if column.name in names and column.name not in frame:
            no_text = pd.Categorical.from_codes(np.zeros(len(frame), np.int8), [""])
            frame[column.name] = no_text if column.kind == "text" else np.nan


def report(
    sheet: Sheet, frame: pd.DataFrame, name: str, faulty: Any, message: str | Callable[[int], str]
) -> None:
    header = sheet.headers[sheet.found[name]].text if name in sheet.found else None
    sheet.problems.add_where(faulty, frame.index, header, message)


def group_numbers(frame: pd.DataFrame, names: Sequence[str]) -> NDArray[np.intp]:
    return np.asarray(frame.groupby(list(names), sort=False, dropna=False).ngroup())


def first_of_group(groups: NDArray[np.intp], among: NDArray[np.bool_] | None = None) -> Any:
    """For each row, the position of its group's first row (of those `among`; else its own)."""
    own = np.arange(len(groups))
    candidates = own if among is None else own[among]
    first = np.full(groups.max(initial=0) + 1, len(groups))
    np.minimum.at(first, groups[candidates], candidates)
    return np.where(first[groups] < len(groups), first[groups], own)


def agree(
    sheet: Sheet, frame: pd.DataFrame, name: str, groups: NDArray[np.intp], same: str
) -> None:
    """Require one value of `name` in each group, and copy it to the rows that left it empty."""
    values = frame[name].to_numpy()
    given = frame[name].notna().to_numpy()
    first = first_of_group(groups, given)
    report(
        sheet,
        frame,
        name,
        given & (values != values[first]),
        lambda at: (
            f"{quoted(values[at])} differs from {quoted(values[first[at]])} in row "
            f"{frame.index[first[at]]}, which is the same {same}."
        ),
    )
    frame[name] = frame[name].array.take(first)
