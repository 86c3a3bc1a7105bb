"""What a row of landings is: a catch or a total, landed or released, of which trip and day."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from assessment._core.spelling import spelling_key
from assessment.readers._formats.grid import BLANK, as_text
from assessment.readers._problems import quoted
from assessment.readers._survey.landings_weights import note_shortfall
from assessment.readers._survey.records import (
    ALL_DAY,
    PERIODS,
    first_of_group,
    group_numbers,
    names_all_species,
    of_rows,
    report,
    respell,
)
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values.majority import nearly_all
from assessment.readers.names import is_placeholder
from assessment.wording import first_few

if TYPE_CHECKING:
    import pandas as pd

PERIOD = ["date", "centre", "period"]
TALLY = [*PERIOD, "gear"]
AMOUNTS = ["baskets", "basket_kg", "weight_kg", "price_per_kg"]

_NOT_LANDED = re.compile(
    r"((live|alive|dead|catch and|bycatch|all) )?(releas\w*|discard\w*|dumped|rejete?\w*"
    r"|descart\w*|liberad\w*|dibuang|thrown (back|away|overboard)|returned( to( the)? sea)?"
    r"|not (landed|retained|kept))( (alive|live|dead|at sea|catch|fish))?"
)
_SAYS_LANDED = {"retained", "kept", "landed", "harvested"}
_SAYS_FATE = {"fate", "disposition", "disposal", "retention", "destination", "catchtype"}
YES = {"yes", "y", "true", "1", "1 0", "x", "ok", "si", "sim", "oui", "ya", "ndiyo", "ndio"}
NO = {"no", "n", "false", "0", "0 0", "nao", "non", "tidak", "hapana"}
_MOST_FATES = 30
_ALL_OF_THEM = re.compile(r"all( (boats|vessels|gears?|units))?|(all )?combined", re.IGNORECASE)
# A name that is the sum of the others in nearly every boat is a total, whatever it is.
_NEARLY_ALL = 0.9


def catch_kg(frame: pd.DataFrame) -> pd.Series:
    return frame["weight_kg"].fillna(frame["baskets"] * frame["basket_kg"])


def clear_catches(frame: pd.DataFrame, rows: NDArray[np.bool_]) -> None:
    """These rows keep their boats, which were sampled all the same."""
    if rows.any():
        clear_labels(frame, "species", rows)
        for name in AMOUNTS:
            frame[name] = frame[name].where(~rows)


def clear_labels(frame: pd.DataFrame, name: str, rows: NDArray[np.bool_]) -> None:
    labels = sorted({"", *frame[name].cat.categories})
    frame[name] = frame[name].cat.set_categories(labels).where(~rows, "")


def find_periods(sheet: Sheet) -> None:
    """Under a header that we don't know. Taken for whole days, they would halve the landings."""
    is_wanted = any(column.name == "period" for column in sheet.columns)
    if not is_wanted or "period" in sheet.found or "period" in sheet.options.columns:
        return
    words = {spelling for word, others in PERIODS.items() for spelling in (word, *others)}
    for at in sheet.unread():
        cells, positions = sheet.distinct(at)
        said = [spelling_key(as_text(cell)) for cell in cells]
        is_period = np.array([text in words for text in said])[positions]
        if nearly_all(is_period[sheet.codes[:, at] != BLANK]) or len(PERIODS.keys() & said) > 1:
            sheet.found["period"] = at
            sheet.note(f"The periods are taken from the column {quoted(sheet.headers[at].cell)}.")
            return


def leave_out_released(sheet: Sheet, frame: pd.DataFrame) -> list[int]:
    """Fish that went back into the sea are no landings. Returns the columns that tell of them."""
    used = []
    for at in sheet.unread():
        released = _released(sheet, at) if len(sheet.distinct(at)[0]) <= _MOST_FATES else None
        if released is None:
            continue
        used.append(at)
        if (rows := of_rows(frame, released)).any():
            sheet.account.left_out["not landed"] += int(rows.sum())
            sheet.note(
                f"Catch that was not landed, going by {quoted(sheet.headers[at].cell)}, is left "
                f"out: {catch_kg(frame)[rows].sum():,.0f} kg, from row {sheet.rows[rows][0]} on."
            )
            clear_catches(frame, rows)
    return used


def _released(sheet: Sheet, at: int) -> NDArray[np.bool_] | None:
    """Which rows the column says it of. None if it is not about the catch's fate."""
    texts, positions = sheet.words(at)
    header = sheet.headers[at]
    said = set(texts) - {"", "na"}
    if any(map(_NOT_LANDED.fullmatch, texts)) and not {"remarks", "notes"} & set(header.words):
        return np.array([bool(_NOT_LANDED.fullmatch(text)) for text in texts])[positions]
    is_said, is_answer = (np.isin(texts, list(each))[positions] for each in (said, YES | NO))
    is_short = np.array([len(text) <= 3 for text in texts])[positions]
    meant: set[str] | None = None
    if (
        nearly_all(is_answer[is_said])
        and not header.unit
        and not any(map(str.isdigit, said - YES - NO))
    ):
        if any(map(_NOT_LANDED.fullmatch, header.words)):
            meant = YES
        elif _SAYS_LANDED & set(header.words):
            meant = NO
        if meant:
            sheet.report(at, is_said & ~is_answer, "Write yes or no.")
    elif _SAYS_FATE & {*header.words, header.key} and nearly_all(is_short[is_said]):
        meant = _released_codes(sheet, at, said)
    return None if meant is None else np.isin(texts, list(meant))[positions]


def _released_codes(sheet: Sheet, at: int, codes: set[str]) -> set[str]:
    """R is "retained" beside a D, and "released" beside a K, an H or an L."""
    if codes <= {"r", "d", "ret", "dis"} and codes != {"r"}:
        return {"d", "dis"}
    if codes <= {"k", "h", "l", "r", "d", "rel", "dis"} and codes & {"k", "h", "l"}:
        return {"r", "d", "rel", "dis"}
    if len(codes) > 1:
        header = sheet.headers[at].text
        raise sheet.refusal(
            f"Which of {', '.join(sorted(codes))} were landed? Write 'released' or 'discarded' "
            f"for the others, or read just one with --only {header}=CODE.",
            at,
        )
    return set()


def without_totals(sheet: Sheet, frame: pd.DataFrame) -> pd.DataFrame:
    """Without the rows for all species, boats or gears, where their parts are there too."""
    for name, parts in (("gear", PERIOD), ("boat", TALLY)):
        names = [text for text in frame[name].cat.categories if _ALL_OF_THEM.fullmatch(text)]
        if names:
            groups = group_numbers(frame, parts)
            is_all = frame[name].isin(names).to_numpy()
            has_parts = np.bincount(groups, ~is_all & (frame[name] != ""))[groups] > 0
            frame = _skipped(sheet, frame, is_all & has_parts, f"every {name}")
    return without_species_totals(sheet, frame, [*TALLY, "boat"], frame["boat"] != "")


def without_species_totals(
    sheet: Sheet, frame: pd.DataFrame, trip: list[str], has_boat: pd.Series
) -> pd.DataFrame:
    """The columns `trip` tell one boat's rows from another's."""
    species = frame["species"]
    kg = np.nan_to_num(catch_kg(frame).to_numpy())
    named = [text for text in species.cat.categories if names_all_species(text)]
    uses = species[kg > 0].value_counts()
    boats = group_numbers(frame, trip)
    everywhere = uses.index[uses >= _NEARLY_ALL * np.count_nonzero(np.bincount(boats, kg > 0))]
    if not named and not len(everywhere):
        return frame
    is_named = species.isin(named).to_numpy()
    lines = np.bincount(boats, (kg > 0) & ~is_named)[boats] - ((kg > 0) & ~is_named)
    others = np.bincount(boats, kg * ~is_named)[boats] - kg * ~is_named
    is_sum = (lines > 0) & np.isclose(kg, others, rtol=0.02)
    # ALL, SUM and TOT are also species of FAO's list, so the figures must agree.
    is_code = species.isin([text for text in named if re.fullmatch("[A-Z]{3}", text)]).to_numpy()
    is_total = is_named & np.where(is_code, is_sum | (kg >= others) & (lines > 0), lines > 0)
    is_total |= is_named & ~has_boat.to_numpy()
    if not named:
        for text in everywhere:
            own = (species == text).to_numpy() & (kg > 0)
            is_total |= own & bool(nearly_all(is_sum[own]) and (lines[own] > 1).sum() >= 2)
    whole = is_total & (lines > 0) & (np.bincount(boats, is_total)[boats] == 1)
    note_shortfall(sheet, kg[whole], others[whole], frame.index.to_numpy()[whole])
    if (alone := is_named & ~is_total & ~is_code & (kg > 0)).any():
        sheet.note(
            "Boats that have only a total keep it, as the species "
            f"{quoted(species[alone].iloc[0])}: {alone.sum():,}, "
            f"the first in row {frame.index[alone][0]}."
        )
    return _skipped(sheet, frame, is_total, "every species")


def _skipped(sheet: Sheet, frame: pd.DataFrame, rows: NDArray[np.bool_], of: str) -> pd.DataFrame:
    if not rows.any():
        return frame
    sheet.note(f"Skipped as a total of {of}: row {first_few(frame.index[rows])}.")
    sheet.account.left_out[f"a total of {of}"] += len(set(frame.index[rows]))
    return frame[~rows].copy()


def tell_trips_apart(sheet: Sheet, frame: pd.DataFrame) -> None:
    """A boat that lands twice in a period is two sampled boats, and two of those that landed."""
    import pandas as pd

    is_trip = ((frame["trip"] != "") & (frame["boat"] != "")).to_numpy()
    if not is_trip.any():
        return
    boats = group_numbers(frame, [*TALLY, "boat"])
    # In the order of their ids, so that the names don't depend on the order of the rows.
    ids = pd.Series(np.where(is_trip, frame["trip"].cat.codes, np.nan))
    turn = ids.groupby(boats).rank(method="dense").fillna(1).to_numpy(int)
    if not (is_later := turn > 1).any():
        return
    names = frame["boat"].astype(str).to_numpy(object)
    names[is_later] += [f" (trip {number})" for number in turn[is_later]]
    frame["boat"] = pd.Categorical(names)
    sheet.note(
        f"A boat with several trips in one period counts once for each, as from row "
        f"{frame.index[is_later][0]}."
    )
    tallies = group_numbers(frame, TALLY)
    trips = group_numbers(frame, [*TALLY, "boat"])
    is_new = (first_of_group(trips) == np.arange(len(frame))) & (names != "")
    sampled, later = (np.bincount(tallies, each)[tallies] for each in (is_new, is_new & is_later))
    landed = frame["boats_landed"].to_numpy()
    if (counts_boats := (sampled > landed) & (sampled - later <= landed)).any():
        frame["boats_landed"] = landed + later * counts_boats
        sheet.note(
            "Where boats_landed is less than the trips listed, it is taken to count boats, and "
            f"their further trips are added to it, as in row {frame.index[counts_boats][0]}."
        )


def note_trips_with_several_gears(sheet: Sheet, frame: pd.DataFrame) -> None:
    """Boats that are only numbered start again at 1 for each gear, so their numbers say nothing."""
    names = [
        text for text in frame["boat"].cat.categories if text and not re.fullmatch(r"\d{1,2}", text)
    ]
    known = frame[frame["boat"].isin(names) | (frame["trip"] != "")]
    if known.empty:
        return
    uses = known.drop_duplicates([*PERIOD, "boat", "trip", "gear"])
    further = uses[uses.duplicated([*PERIOD, "boat", "trip"])]
    if len(further):
        sheet.note(
            f"Trips that used a further gear: {len(further):,}, from row {further.index[0]} on. "
            "Each gear keeps its own catch, and such a trip counts once for each gear, so trips "
            "summed over gears are too many. To count it once, list it under its main gear."
        )


def date_by_the_afternoon(sheet: Sheet, frame: pd.DataFrame) -> None:
    """A centre-day runs from noon to noon, but a file may give its morning the next day's date."""
    import pandas as pd

    days = group_numbers(frame, ["centre", "date"])
    seen = {
        name: np.bincount(days, frame["period"] == name) > 0
        for name in frame["period"].cat.categories
    }
    none = np.zeros(days.max() + 1, bool)
    afternoon, night, morning, whole = (
        seen.get(name, none) for name in ("afternoon", "night", "morning", ALL_DAY)
    )
    report(
        sheet,
        frame,
        "period",
        (whole & (afternoon | night | morning))[days] & (frame["period"] == ALL_DAY),
        "This is for the whole day, but other rows are for a part of the same day.",
    )
    if not (morning & ~afternoon).any():
        return
    firsts = frame.iloc[np.unique(days, return_index=True)[1]]
    table = pd.DataFrame(
        {"centre": firsts["centre"].cat.codes.to_numpy(), "date": firsts["date"].to_numpy()}
    )
    moved = np.zeros_like(none)
    with_night = np.zeros_like(none)
    run: list[int] = []
    last: tuple[int, object] = (-1, None)
    for day, centre, date in table.sort_values(["centre", "date"]).itertuples():
        # A run starts with a lone afternoon, and each day after it has a morning.
        follows = bool(run) and last == (centre, date - pd.Timedelta(days=1)) and morning[day]
        run = [*run, day] if follows else [day] * bool(afternoon[day] and not morning[day])
        if follows and not afternoon[day]:
            moved[run[1:]] = True
            with_night[run[1:]] = not night[run[0]]
            run = []
        last = (centre, date)
    rows = moved[days] & (frame["period"] == "morning")
    rows |= with_night[days] & (frame["period"] == "night")
    if rows.any():
        frame["date"] = frame["date"] - pd.to_timedelta(rows.to_numpy(int), unit="D")
        sheet.note(
            "A centre-day runs from noon to noon, and has the date of its afternoon. Mornings that "
            f"are dated a day later are joined to it, as from row {frame.index[rows][0]}."
        )


def clear_placeholders(frame: pd.DataFrame) -> None:
    """A dash, nil or NA means an empty cell, unless some row uses it as a code."""
    caught = (frame["weight_kg"] > 0) | (frame["baskets"] > 0)
    for name, in_use in (
        ("gear", frame["boats_landed"] > 0),
        ("boat", caught),
        ("species", caught),
        ("trip", False),
    ):
        unused = {
            word
            for word in frame[name].cat.categories
            if word
            and (is_placeholder(word) or word.lower() in ("nil", "no catch"))
            and not (in_use & (frame[name] == word)).any()
        }
        if unused:
            words = frame[name].cat.categories
            respell(frame, name, {w: "" if w in unused else w for w in words}.__getitem__)
