"""Which of a workbook's sheets hold the catches or the fish, as against trips and lists."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from assessment.readers._formats.grid import words_of
from assessment.readers._problems import FileError, quoted
from assessment.readers._tables.forms import may_list_fish
from assessment.readers._tables.headers import Header, is_fallback, match_columns, parse_header
from assessment.readers._tables.links import AMOUNTS, Link, ancestors, is_repeat
from assessment.readers._tables.rivals import may_be_the_weight
from assessment.readers._tables.sheet import Sheet

# What a row of detail needs: a column from each group. The last group's is on the sheet itself.
Detail = Sequence[Sequence[str]]
OF_A_CATCH = ("species", "presentation", "conversion_factor", *AMOUNTS)

_NOT_LANDED = re.compile(r"discard|releas|rejet|descart")
_SAMPLE = re.compile(r"\b(sub ?)?sampl|length|measur|biolog|price|market|\bsales?\b|\bsold\b")
_BYCATCH = re.compile(r"by ?catch|incidental|\betp\b|protected|bait")
_CATCH = re.compile(r"catch|species|fish|captur|especi|landing")


def with_suffixes_ignored(sheet: Sheet) -> Sheet:
    """A form's fields need names of their own, as in `species_001` or `other_weight_kg`."""
    if not is_repeat(sheet):
        return sheet
    headers = list(sheet.headers)
    found = dict(sheet.found)
    own_words = words_of(sheet.name).split()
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
    if sheets[names[0]].options.sheet is not None:
        return names
    if "species" in detail[0]:
        for pattern, why in ((_NOT_LANDED, "was not landed"), (_SAMPLE, "is a part of the catch")):
            others = [name for name in names if pattern.search(_repeat_name(sheets[name]))]
            names = _without(others, names, sheets, why)
        measured = [name for name in names if may_list_fish(sheets[name])]
        names = _without(measured, names, sheets, "are fish measured from the catch")
    for name in list(names):
        for outer in [each for each in ancestors(name, links) if each in names and name in names]:
            if not sheets[name].found.keys() & detail[0]:
                names = _without([name], names, sheets, "is a part of the catch")
            elif _has_only_a_total(sheets[outer]):
                names.remove(outer)
            else:
                raise question(name, outer, sheets)
    for name, sheet in sheets.items():
        is_other = name not in names and name in links and "species" in detail[0]
        if (name in names[1:] and _BYCATCH.search(_repeat_name(sheet))) or (
            is_other and _may_hold_catches(name, names, sheets, links)
        ):
            raise question(name, names[0], sheets)
    if len(names) > 1 and _BYCATCH.search(_repeat_name(sheets[names[0]])):
        raise question(names[0], names[1], sheets)
    return names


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
            f"The sheet {quoted(name)} is not added to the catch: what it holds {why}, going by "
            "its name and its columns. To add it, name all the sheets to read with --sheet."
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
    return has_weight and ("species" in sheet.found or bool(_CATCH.search(words)))


def question(name: str, other: str, sheets: Mapping[str, Sheet]) -> FileError:
    listed = ",".join(each for each in sheets if each != name)
    return sheets[name].refusal(
        f"Are the rows of the sheet {quoted(name)} to be added to those of {quoted(other)}? Name "
        f'the sheets to read. To leave it out, give --sheet "{listed}". To add it, name it too.'
    )
