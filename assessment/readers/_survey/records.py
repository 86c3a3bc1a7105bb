"""Rules that the survey's files share: spellings, keywords, and rows that must agree."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from assessment._core.spelling import label_key, spelling_key
from assessment.readers._formats.grid import words_of
from assessment.readers._problems import quoted
from assessment.readers._tables.sheet import Sheet
from assessment.readers.names import is_placeholder

if TYPE_CHECKING:
    import pandas as pd

ALL_DAY = "all day"
PERIODS = {
    "afternoon": ("pm", "p.m", "after noon", "an", "a.n", "12-18"),
    "night": ("overnight", "18-6", "18-06"),
    "morning": ("am", "a.m", "forenoon", "fn", "f.n", "6-12", "06-12"),
    ALL_DAY: (
        *("allday", "all-day", "all_day", "whole day", "whole-day", "whole_day", "full day"),
        *("full-day", "full_day", "24h", "24 h", "24 hours", "0-24", "daily", "all"),
    ),
}


def respell(frame: pd.DataFrame, name: str, spell: Callable[[str], str]) -> None:
    """Rewrite each distinct text of a column of categories."""
    import pandas as pd

    column = frame[name].cat
    words = np.array([spell(word) for word in column.categories], object)
    distinct, merged = np.unique(words, return_inverse=True)
    frame[name] = pd.Categorical.from_codes(merged[column.codes], distinct)


def unify_spellings(
    frame: pd.DataFrame, *names: str, key: Callable[[str], str] = spelling_key
) -> dict[str, str]:
    """Give `Trawl` and `trawl` the commoner spelling. Returns what each changed one became."""
    changed: dict[str, str] = {}
    for name in names:
        usual = {key(word): word for word in frame[name].value_counts().index[::-1]}
        spellings = {word: usual[key(word)] for word in frame[name].cat.categories}
        changed |= {word: right for word, right in spellings.items() if word != right}
        respell(frame, name, spellings.__getitem__)
    return changed


_ALL_SPECIES = re.compile(
    r"(.*\b)?(sub ?)?tota(l|ls|le|les|is|ux)\b.*|tot|sums?|overall|combined|semua|tod[oa]s"
    r"|(jumlah|jumla|suma|soma|somme|ensemble|gesamt)\b.*"
    r"|(all|tout(es|e)?|tous|tod[oa]s)( (las|les|as))?"
    r"( ?(sp|spp|species|fish|fishes|catch|catches|taxa|groups|espec(es|ies)))?( combined)?"
)


def names_all_species(text: str) -> bool:
    return bool(_ALL_SPECIES.fullmatch(words_of(text)))


def tidy_labels(sheet: Sheet, frame: pd.DataFrame) -> None:
    """Make one group of labels that differ in case, spacing or width, and none of `NA`."""
    for column in sheet.columns:
        if column.kind != "text" or column.name not in frame:
            continue
        respell(frame, column.name, lambda text: "" if is_placeholder(text) else text)
        if column.required and not column.blank:
            message = f"The {column.name.replace('_', ' ')} is missing: this is no name."
            report(sheet, frame, column.name, frame[column.name] == "", message)
        changed = unify_spellings(frame, column.name, key=label_key)
        if pairs := [f"{quoted(word)} as {quoted(right)}" for word, right in changed.items()]:
            sheet.note(f"Spellings of one {column.name} are put together: {', '.join(pairs[:5])}.")
    sheet.problems.check()


def tidy_boats(frame: pd.DataFrame) -> None:
    # Programs write boat 7 as 7.0 in a column that has empty cells, and R writes those as NA.
    respell(frame, "boat", lambda boat: re.sub(r"^(\d+)[.,]0$|^NA$", r"\1", boat))
    unify_spellings(frame, "boat", key=label_key)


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
    at = sheet.found.get(name)
    if sheet.origins and at is not None and "position" in frame:
        if np.any(faulty):
            sheet.take(frame["position"].to_numpy()).report(at, np.asarray(faulty), message)
        return
    header = None if at is None else sheet.headers[at].text
    sheet.problems.add_where(faulty, frame.index, header, message)


def of_rows(frame: pd.DataFrame, of_sheet: NDArray[Any]) -> NDArray[Any]:
    """A value for each of the sheet's rows, as one for each of the frame's by its `position`."""
    return of_sheet[frame["position"].to_numpy()]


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
