"""A table that is spread over several sheets: trips on one, say, and their catches on others."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from assessment.readers._problems import quoted
from assessment.readers._tables import joining
from assessment.readers._tables.detail_sheets import (
    OF_A_CATCH,
    Detail,
    detail_sheets,
    question,
    settled,
    with_suffixes_ignored,
)
from assessment.readers._tables.forms import without_void_rows
from assessment.readers._tables.headers import parse_header
from assessment.readers._tables.joining import Positions
from assessment.readers._tables.links import (
    Link,
    ancestors,
    form_links,
    is_repeat,
    keys,
    link_by_columns,
)
from assessment.readers._tables.sheet import Sheet

# Gives the names of the needed columns that are not among these.
Lacking = Callable[[Collection[str]], set[str]]


@dataclass(frozen=True)
class _Plan:
    """`details` hold the rows. `sides` are repeats that give a needed column, such as a count."""

    links: dict[str, Link]
    details: list[str]
    sides: list[str]

    @property
    def spine(self) -> list[str]:
        """The sheets of detail and all that they point to, the outermost first."""
        chains = [[name, *ancestors(name, self.links)][::-1] for name in self.details]
        return list(dict.fromkeys(name for chain in chains for name in chain))


def assembled(sheets: Mapping[str, Sheet], detail: Detail, lacking: Lacking) -> Sheet | None:
    """The rows of detail with the columns of the sheets they point to. None if that falls short."""
    sheets = {name: with_suffixes_ignored(sheet) for name, sheet in sheets.items()}
    plan = _plan(sheets, detail, lacking)
    if plan is None:
        return None
    used = joining.ready_to_join({name: sheets[name] for name in (*plan.spine, *plan.sides)})
    root = plan.spine[0]
    account = used[root].account
    account.sheets_used = [name for name in sheets if name in used]
    account.rows_read = sum(len(sheet.rows) for sheet in used.values())
    used = _without_void_rows(used, plan.links)
    return _Assembly(used, plan, detail[0]).table(root)[0]


def _plan(sheets: Mapping[str, Sheet], detail: Detail, lacking: Lacking) -> _Plan | None:
    links = form_links(sheets)
    details = detail_sheets(sheets, links, detail)
    # With a column for each species, the boats are the rows of detail.
    details = details or [name for name in links if "boat" in sheets[name].found][:1]
    if not details:
        return None
    of_forms = [
        name for name in details if name in links or any(name == e.parent for e in links.values())
    ]
    if of_forms:
        details = settled(_of_one_form(of_forms, sheets, links), sheets, links, detail)
    else:
        links, details = _linked_by_columns(details, sheets, lacking)
    plan = _Plan(links, details, [])
    found = {column for name in plan.spine for column in sheets[name].found}
    while lacking(found):
        offered = [
            name
            for name, link in links.items()
            if link.parent in plan.spine and lacking({*found, *sheets[name].found}) < lacking(found)
        ]
        if not offered and len(plan.spine) > 1 and of_forms:
            name = min(lacking(found))
            raise sheets[details[0]].refusal(
                f"Neither the form nor its repeats have a column {quoted(name)}. Add it, or name "
                f"its header with --column {name}=HEADER."
            )
        if not offered:
            return None
        best = max(offered, key=lambda name: len(found & sheets[name].found.keys()))
        plan.sides.extend(name for name in offered if _are_alike(name, best, sheets, links))
        found |= sheets[best].found.keys()
    return plan if len(plan.spine + plan.sides) > 1 else None


def _of_one_form(
    names: list[str], sheets: Mapping[str, Sheet], links: dict[str, Link]
) -> list[str]:
    forms = {[name, *ancestors(name, links)][-1] for name in names}
    if len(forms) > 1:
        listed = ", ".join(map(quoted, sorted(forms)))
        raise sheets[names[0]].refusal(
            f"The workbook holds several forms: {listed}. Name one and its repeats with --sheet."
        )
    return names


def _are_alike(one: str, other: str, sheets: Mapping[str, Sheet], links: dict[str, Link]) -> bool:
    same_columns = sheets[one].found.keys() == sheets[other].found.keys()
    return same_columns and links[one].parent == links[other].parent


def _linked_by_columns(
    details: list[str], sheets: Mapping[str, Sheet], lacking: Lacking
) -> tuple[dict[str, Link], list[str]]:
    """From the best sheet of detail outwards, for as long as a needed column is lacking."""
    best, *others = details
    links: dict[str, Link] = {}
    name = best
    found = set(sheets[best].found)
    while lacking(found):
        free = [each for each in sheets if each not in (*details, *links, name)]
        offered = [
            link for each in free if (link := link_by_columns(sheets[name], each, sheets[each]))
        ]
        useful = [link for link in offered if not is_repeat(sheets[link.parent])] or offered
        if not useful:
            break
        links[name] = max(useful, key=lambda link: len(sheets[link.parent].found))
        name = links[name].parent
        found |= sheets[name].found.keys()
    for other in others if best in links else ():
        parent = links[best].parent
        link = link_by_columns(sheets[other], parent, sheets[parent])
        if link and sorted(link.theirs) == sorted(links[best].theirs):
            if sheets[other].options.sheet is None:
                raise question(other, best, sheets)
            links[other] = link
    return links, [name for name in details if name in links] or [best]


def _without_void_rows(sheets: dict[str, Sheet], links: dict[str, Link]) -> dict[str, Sheet]:
    """A submission that is left out takes its repeats with it. Parents come first in `sheets`."""
    kept: dict[str, Sheet] = {}
    for name, sheet in sheets.items():
        if link := links.get(name):
            before, after = (set(keys(each[link.parent], link.theirs)) for each in (sheets, kept))
            gone = before - after
            is_gone = np.array([key in gone for key in keys(sheet, link.own)], bool)
            sheet = sheet.leave_out(is_gone, "part of a submission that is left out")
        kept[name] = without_void_rows(sheet, are_fish=False)
        if not (link or len(kept[name].rows)):
            raise sheet.refusal("Every submission is left out, so there is nothing to read.")
    return kept


@dataclass(frozen=True)
class _Assembly:
    sheets: dict[str, Sheet]
    plan: _Plan
    details: Collection[str]

    def table(self, name: str) -> tuple[Sheet, Positions]:
        """The sheet with all that lies within it, and each row's position on the sheet."""
        own = self.sheets[name]
        inner = [each for each in self.plan.spine if self._parent(each) == name]
        if not inner:
            return own, np.arange(len(own.rows))
        branches = []
        for each in inner:
            table, positions = self.table(each)
            branches.append((table, self._parents_of(each)[positions]))
        if name in self.plan.details:
            own, catches = _apart_from_its_catch(own)
            branches.append((catches, np.arange(len(own.rows))))
        table = joining.stacked([table for table, _ in branches])
        parents = np.concatenate([positions for _, positions in branches])
        sides = [each for each in self.plan.sides if self._parent(each) == name]
        while sides:
            alike = [
                each for each in sides if _are_alike(each, sides[0], self.sheets, self.plan.links)
            ]
            table, parents = self._with_side(table, parents, alike)
            sides = [each for each in sides if each not in alike]
        return joining.beside(table, parents, own, self.details)

    def _parent(self, name: str) -> str | None:
        return self.plan.links[name].parent if name in self.plan.links else None

    def _parents_of(self, name: str) -> Positions:
        link = self.plan.links[name]
        child, parent = self.sheets[name], self.sheets[link.parent]
        own, theirs = keys(child, link.own), keys(parent, link.theirs)
        positions = joining.matches(child, own, parent, theirs, link.theirs)
        by = joining.named(parent, link.theirs)
        child.report(
            link.own[0], positions < 0, f"No row of the sheet {quoted(link.parent)} has this {by}."
        )
        child.problems.check()
        child.note(f"The sheet {name} is joined to the sheet {link.parent} by {by}.")
        return positions

    def _with_side(
        self, table: Sheet, parents: Positions, names: list[str]
    ) -> tuple[Sheet, Positions]:
        """Rows of one parent belong together if they agree in the columns that both have."""
        side = joining.stacked([self.sheets[name] for name in names])
        of_side = np.concatenate([self._parents_of(name) for name in names])
        labels = [column.name for column in table.columns if column.kind in ("text", "date")]
        shared = [name for name in labels if name in table.found and name in side.found]
        own, theirs = ([each.found[name] for name in shared] for each in (table, side))
        by = theirs or [min(side.found.values())]
        positions = joining.matches(
            table,
            list(zip(parents.tolist(), keys(table, own), strict=True)),
            side,
            list(zip(of_side.tolist(), keys(side, theirs), strict=True)),
            by,
        )
        table.report(
            (own or list(table.found.values()))[0],
            positions < 0,
            f"Its submission has no row on the sheet {quoted(side.name)} that goes with this one.",
        )
        table.problems.check()
        table, positions = joining.beside(table, positions, side, self.details)
        return table, of_side[positions]


def _apart_from_its_catch(sheet: Sheet) -> tuple[Sheet, Sheet]:
    """A form that holds one species itself and the others in a repeat, as if that were a repeat."""
    of_catch = {name: at for name, at in sheet.found.items() if name in OF_A_CATCH}
    others = {name: at for name, at in sheet.found.items() if name not in of_catch}

    def part(found: dict[str, int], is_of_catch: bool) -> Sheet:
        headers = [
            header if (at in of_catch.values()) == is_of_catch else parse_header("")
            for at, header in enumerate(sheet.headers)
        ]
        return replace(sheet, headers=headers, found=found)

    return part(others, False), part(of_catch, True)
