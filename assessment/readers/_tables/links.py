"""Which sheet's rows point to which other's, and by which columns."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from assessment._core.spelling import plain
from assessment.readers._formats.grid import as_text
from assessment.readers._tables.forms import field_at, form_key
from assessment.readers._tables.headers import Header
from assessment.readers._tables.sheet import Sheet

# The columns by which KoboToolbox and ODK tie a repeat to its form, and those they point to.
_FORM_LINKS = {"parentindex": "index", "parentkey": "key", "submissionuuid": "uuid"}
_ID_WORDS = {"id", "no", "number", "code", "key", "uuid", "ref", "serial", "trip"}
# Columns that both sheets may have without their being the same.
AMOUNTS = (
    *("weight_kg", "baskets", "basket_kg", "price_per_kg", "count"),
    *("live_weight_kg", "processed_kg"),
)


class Link(NamedTuple):
    """A sheet's `parent`, and the positions of the columns that tie them, on each of the two."""

    parent: str
    own: list[int]
    theirs: list[int]


def names_a_parent(header: Header) -> bool:
    return form_key(header) in _FORM_LINKS


def is_repeat(sheet: Sheet) -> bool:
    return any(map(names_a_parent, sheet.headers))


def keys(sheet: Sheet, positions: Sequence[int]) -> list[tuple[str, ...]]:
    """What each row holds in these columns, however it is written."""
    columns = []
    for at in positions:
        cells, of_row = sheet.distinct(at)
        texts = [plain(as_text(cell)).removesuffix(".0") for cell in cells]
        columns.append([texts[each] for each in of_row.tolist()])
    return list(zip(*columns, strict=True)) if columns else [()] * len(sheet.rows)


def form_links(sheets: Mapping[str, Sheet]) -> dict[str, Link]:
    """The parent of each of a form's repeats."""
    links: dict[str, Link] = {}
    for name in (name for name, sheet in sheets.items() if is_repeat(sheet)):
        for parent in _possible_parents(name, sheets):
            link = _form_link(sheets[name], parent, sheets[parent])
            if link and name not in (parent, *ancestors(parent, links)):
                links[name] = link
                break
    return links


def ancestors(name: str, links: Mapping[str, Link]) -> list[str]:
    """From the sheet's parent up to the outermost."""
    found = []
    while name in links:
        name = links[name].parent
        found.append(name)
    return found


def _possible_parents(name: str, sheets: Mapping[str, Sheet]) -> list[str]:
    """The likeliest first. Kobo's indexes are small numbers, which fit any sheet."""
    child = sheets[name]
    forms = [each for each, sheet in sheets.items() if not is_repeat(sheet)]
    repeats = [each for each in sheets if each not in (*forms, name)]
    if (at := field_at(child, "parenttablename")) is not None:
        # Excel cuts a long name short, and the form's own sheet may have been renamed.
        wanted = as_text(child.cell(0, at)).casefold()
        named = [each for each in (*repeats, *forms) if each.casefold() == wanted]
        cut = [each for each in repeats if len(each) > 25 and wanted.startswith(each[:25].lower())]
        return named or cut or forms
    if field_at(child, "parentindex") is None:
        return forms + repeats
    # A repeat that holds this one comes before it, and has other columns.
    earlier = [each for each in list(sheets)[: list(sheets).index(name)] if each in repeats]
    outer = [each for each in earlier if not sheets[each].found.keys() & child.found.keys()]
    return outer[::-1] + forms


def _form_link(child: Sheet, name: str, parent: Sheet) -> Link | None:
    for pointer, target in _FORM_LINKS.items():
        own, theirs = field_at(child, pointer), field_at(parent, target)
        if own is not None and theirs is not None:
            meet = set(keys(child, [own])) & set(keys(parent, [theirs]))
            return Link(name, [own], [theirs]) if meet else None
    return None


def link_by_columns(child: Sheet, name: str, parent: Sheet) -> Link | None:
    """In a workbook that no form wrote: by an id, or else by all that the two sheets share."""
    shared = _shared_columns(child, parent)
    if not shared and (key := _position_of_key(parent, "id")) is not None:
        # As in a database: `trip_id` points to the `id` of the sheet "trips".
        pointer = _position_of_key(child, f"{plain(name).rstrip('s')}id")
        return None if pointer is None else Link(name, [pointer], [key])
    ids = [pair for pair in shared if _ID_WORDS & set(parent.headers[pair[1]].words)]
    for own, theirs in ids:
        # One id that tells the parent's rows apart is enough.
        is_unique = len(set(keys(parent, [theirs]))) == len(parent.rows)
        if is_unique and theirs != parent.found.get("boat"):
            return Link(name, [own], [theirs])
    return Link(name, [own for own, _ in shared], [at for _, at in shared]) if shared else None


def _position_of_key(sheet: Sheet, key: str) -> int | None:
    return next((at for at, header in enumerate(sheet.headers) if header.key == key), None)


def _shared_columns(child: Sheet, parent: Sheet) -> list[tuple[int, int]]:
    """Pairs of columns that have one header, or are read as the same."""
    theirs = {header.full_key: at for at, header in enumerate(parent.headers) if header.full_key}
    pairs = {
        own: theirs[header.full_key]
        for own, header in enumerate(child.headers)
        if header.full_key in theirs and not _is_free_text(header)
    }
    pairs |= {at: parent.found[name] for name, at in child.found.items() if name in parent.found}
    amounts = {child.found.get(name) for name in AMOUNTS}
    return [(own, at) for own, at in pairs.items() if own not in amounts]


def _is_free_text(header: Header) -> bool:
    """Or a row's own number, which every sheet has."""
    return header.key in ("id", "no", "sno", "slno", "remarks", "notes", "comments")
