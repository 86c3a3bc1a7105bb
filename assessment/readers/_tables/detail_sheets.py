"""Which of a workbook's sheets hold the catches or the fish, as against trips and lists."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from assessment.readers._formats.grid import words_of
from assessment.readers._problems import FileError, quoted
from assessment.readers._tables.forms import is_added, may_list_fish
from assessment.readers._tables.headers import Header, is_fallback, match_columns, parse_header
from assessment.readers._tables.links import AMOUNTS, Link, ancestors, is_repeat, keys
from assessment.readers._tables.rivals import may_be_the_weight
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values.units import word_set

# What a row of detail needs: a column from each group. The last group's is on the sheet itself.
Detail = Sequence[Sequence[str]]
OF_A_CATCH = ("species", "presentation", "conversion_factor", *AMOUNTS)

_NOT_LANDED = re.compile(r"discard|releas|rejet|descart|bait|fuel|\bice\b")
_SAMPLE = re.compile(
    r"\b(sub ?)?(sampl|muestr|amostr|echantill)|length|measur|biolog|price|market|\bsales?\b"
    r"|\bsold\b"
)
_IN_DOUBT = re.compile(
    r"by ?catch|incidental|\betp\b|protected|previous|yesterday|\blast\b|usual|recall"
    r"|bought|purchas"
)
_CATCH = re.compile(r"catch|species|fish|captur|especi|landing")
_OF_A_CATCHS_NAME = word_set(
    "catch catches species fish landing landings landed main target other others more additional "
    "extra repeat rpt group details info captura capturas otras outras prises autres especies"
)


def with_suffixes_ignored(sheet: Sheet) -> Sheet:
    """A form's fields need names of their own, as in `species_001` or `other_weight_kg`."""
    if not is_repeat(sheet):
        return sheet
    headers = list(sheet.headers)
    found = dict(sheet.found)
    own_words = [form for word in _repeat_name(sheet).split() for form in (word, word.rstrip("s"))]
    for extra in (["other"], ["other", *own_words]):
        for at in replace(sheet, found=found).unread():
            header = without_suffix(headers[at], extra)
            lacking = [column for column in sheet.columns if column.name not in found]
            for column in match_columns([header], lacking, sheet.options.columns):
                headers[at], found[column] = header, at
    return replace(sheet, headers=headers, found=found)


def without_suffix(header: Header, extra: Collection[str]) -> Header:
    """The header without its numbers and these words."""
    words = [re.sub(r"(?<=\D)\d+$", "", word) for word in header.all_words]
    kept = [word for word in words if word not in extra and not word.isdigit()]
    if kept == list(header.all_words):
        return header
    return replace(parse_header(" ".join(kept)), cell=header.cell)


def detail_sheets(
    sheets: Mapping[str, Sheet], links: Mapping[str, Link], detail: Detail
) -> list[str]:
    """Those with rows of detail, the one with the most of the wanted columns first."""

    def has_all(name: str) -> bool:
        found = {each for one in (name, *ancestors(name, links)) for each in sheets[one].found}
        is_own = not sheets[name].found.keys().isdisjoint(detail[-1])
        return is_own and all(found.intersection(group) for group in detail)

    named = [name for name, sheet in sheets.items() if sheet.found.keys() & detail[0]]
    fitting = [name for name in sheets if has_all(name)]
    best_first = sorted(fitting or named, key=lambda name: -len(sheets[name].found))
    return best_first if fitting else best_first[:1]


def settled(
    names: list[str], sheets: Mapping[str, Sheet], links: Mapping[str, Link], detail: Detail
) -> list[str]:
    """Of a form's sheets with rows of detail, those to add up. The user is asked when in doubt."""
    are_catches = "species" in detail[0]
    unclear = [
        name
        for name in links
        if are_catches and name not in names and _may_hold_catches(name, names, sheets, links)
    ]
    if sheets[names[0]].options.sheet is not None:
        if unclear:
            raise sheets[unclear[0]].refusal(
                f"The sheet {quoted(unclear[0])} lacks a column 'species' or 'weight_kg'. Give its "
                f"columns the headers of the sheet {quoted(names[0])}, or leave it out of --sheet."
            )
        return names
    if are_catches:
        for pattern, why in (
            (_NOT_LANDED, "seems to hold what was not landed"),
            (_SAMPLE, "seems to hold a part of the catch"),
        ):
            others = [name for name in names if pattern.search(_repeat_name(sheets[name]))]
            names = _without(others, names, sheets, why)
        weighed = [name for name in names if not may_list_fish(sheets[name])]
        # Large fish may be listed one by one, in place of their species' catch.
        measured = [
            name
            for name in names
            if name not in weighed
            and any(_share_species(name, each, sheets, links) is not False for each in weighed)
        ]
        names = _without(measured, names, sheets, "seems to list fish measured from the catch")
    for name in list(names):
        for outer in [each for each in ancestors(name, links) if each in names and name in names]:
            if not sheets[name].found.keys() & detail[0]:
                names = _without([name], names, sheets, "seems to hold a part of the catch")
            elif _has_only_a_total(sheets[outer]):
                names.remove(outer)
            else:
                raise question(name, outer, sheets)
    if are_catches:
        main = max(names, key=lambda name: _is_plainly_catch(sheets[name]))
        unclear += [
            name for name in names if name != main and _is_in_doubt(name, main, sheets, links)
        ]
    if unclear:
        raise question(unclear[0], main, sheets)
    return names


def _is_plainly_catch(sheet: Sheet) -> bool:
    return set(re.findall(r"[a-z]+", _repeat_name(sheet))) <= _OF_A_CATCHS_NAME


def _is_in_doubt(
    name: str, main: str, sheets: Mapping[str, Sheet], links: Mapping[str, Link]
) -> bool:
    """Under a name that we don't know, other species are more of the catch. The same may not be."""
    if _IN_DOUBT.search(_repeat_name(sheets[name])):
        return True
    return not _is_plainly_catch(sheets[name]) and bool(_share_species(name, main, sheets, links))


def _share_species(
    name: str, other: str, sheets: Mapping[str, Sheet], links: Mapping[str, Link]
) -> bool | None:
    """Whether some boat has one species in both repeats. None if they are not of the same boats."""
    both = (name, other)
    if not all(each in links and "species" in sheets[each].found for each in both):
        return None
    if links[name].parent != links[other].parent:
        return None
    one, two = (
        set(keys(sheets[each], [*links[each].own, sheets[each].found["species"]])) for each in both
    )
    return bool(one & two)


def _repeat_name(sheet: Sheet) -> str:
    """ODK Central puts the form's name before a repeat's."""
    return words_of(sheet.name.rpartition("-")[2]) if is_repeat(sheet) else ""


def _without(
    others: list[str], names: list[str], sheets: Mapping[str, Sheet], why: str
) -> list[str]:
    if len(others) == len(names):
        return names
    for name in others:
        sheets[name].note(
            f"The sheet {quoted(name)} is not added to the catch: it {why}. "
            "To add it, name all the sheets to read with --sheet."
        )
    return [name for name in names if name not in others]


def _has_only_a_total(sheet: Sheet) -> bool:
    weights = [column for column in sheet.columns if column.name == "weight_kg"]
    at = sheet.found.get("weight_kg")
    return at is not None and is_fallback(weights[0], sheet.headers[at])


def _may_hold_catches(
    name: str, names: list[str], sheets: Mapping[str, Sheet], links: Mapping[str, Link]
) -> bool:
    """A repeat beside those of the catch, whose species or weight has a header we don't know."""
    sheet = sheets[name]
    words = _repeat_name(sheet)
    is_related = any(
        name in ancestors(each, links) or each in ancestors(name, links) for each in names
    )
    if is_related or _NOT_LANDED.search(words) or _SAMPLE.search(words) or may_list_fish(sheet):
        return False
    has_weight = "weight_kg" in sheet.found or any(
        may_be_the_weight(sheet, at) for at in sheet.unread()
    )
    has_names = any(not is_added(sheet.headers[at]) for at in sheet.unread())
    is_of_fish = "species" in sheet.found or ("weight_kg" in sheet.found and has_names)
    return has_weight and (is_of_fish or bool(_CATCH.search(words)))


def question(name: str, other: str, sheets: Mapping[str, Sheet]) -> FileError:
    listed = ",".join(each for each in sheets if each != name)
    return sheets[name].refusal(
        f"Are the rows of the sheet {quoted(name)} to be added to those of {quoted(other)}? Name "
        f'the sheets to read. To leave it out, give --sheet "{listed}". To add it, name it too.'
    )
