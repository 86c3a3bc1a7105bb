"""What the titles of a yearbook's tables say: what is counted, and in which area."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np

from assessment._core.spelling import plain
from assessment.readers._formats.grid import words_of
from assessment.readers._problems import quoted
from assessment.readers._tables.headers import parse_header
from assessment.readers._tables.rivals import OF_MONEY
from assessment.readers._tables.sheet import Sheet
from assessment.readers._totals.figures import WEIGHT, is_a_total
from assessment.readers._values.column_units import unit_in_title
from assessment.readers._values.units import UNIT_SPELLINGS, stated, word_set
from assessment.wording import first_few

if TYPE_CHECKING:
    import pandas as pd


_OF_NUMBERS = re.compile(
    r"\$|\b(numbers? of (fish|individuals|animals)|in numbers|pieces|ejemplares)\b"
)
_OF_ANY_TITLE = UNIT_SPELLINGS.keys() | word_set(
    "table tabla tabela tableau cuadro quadro continued contd cont sheet landings landing catch "
    "catches production marine fish fishery fisheries monthly quarterly annual estimated total by "
    "of for at the and species month months year years area weight metric unit units during final "
    "provisional preliminary revised desembarque desembarques captura capturas por de del la el en "
    "em do da y e especie especies mes ano mensual debarquements captures par et des du espece "
    "especes mois annee"
)


def of_weights(tables: list[Sheet]) -> list[Sheet]:
    """A yearbook prints values and numbers of fish in tables of just the same shape."""
    others = [table for table in tables if _is_of_something_else(table)]
    if len(others) == len(tables):
        if tables[0].options.units:
            return tables
        raise tables[0].refusal(
            "The title speaks of money or of numbers of fish, and names no unit of weight. If the "
            "figures are weights, give --unit t, or their own unit."
        )
    for table in others:
        table.skip(np.ones(len(table.rows), bool), "a table of money or numbers")
    return [table for table in tables if not _is_of_something_else(table)]


def _is_of_something_else(table: Sheet) -> bool:
    if any(header.stated_for(WEIGHT).unit for header in table.headers) or table.unit_columns:
        return False
    for line in reversed([table.name, *table.title.splitlines()]):
        if stated("kilograms", parse_header(unit_in_title(line)).all_words).unit:
            return False
        if OF_MONEY.search(words_of(line)) or _OF_NUMBERS.search(plain(line)):
            return True
    return False


def name_by_titles(tables: list[Sheet], figures: pd.DataFrame) -> None:
    """Tables that list the same species under different titles are of different areas."""
    names = [_name_in(table.title) for table in tables]
    if len(set(names)) == 1:
        names = [_name_in(table.name) for table in tables]
    lacking = [name for name in ("area", "species") if name not in figures]
    if len(set(names)) == 1 or not lacking:
        return
    listed = first_few(map(quoted, dict.fromkeys(names)))
    if len(lacking) > 1:
        raise tables[0].refusal(
            f"Are the tables {listed} of areas or of species? If they are of areas, name the "
            "species with --species CODE (or `all`). Otherwise name the area with --area NAME."
        )
    other = "species" if lacking == ["area"] else "area"
    titles = figures[[other]].assign(title=np.array(names, object)[figures["table"]])
    titles = titles[~figures[f"all_{other}"].to_numpy()].drop_duplicates()
    if all(names) and titles[other].duplicated().any():
        figures[lacking[0]] = np.array(names, object)[figures["table"]]
        figures[f"all_{lacking[0]}"] = figures[lacking[0]].map(is_a_total).astype(bool)
        tables[0].account.fields[lacking[0]] = f"from the titles: {listed}"
        tables[0].note(f"Each table's title is read as its {lacking[0]}: {listed}.")
    else:
        tables[0].note(f"The tables have different titles, which are not used: {listed}.")


def _name_in(title: str) -> str:
    """What the title's last telling line names, such as "North Goa" in "Landings, North Goa"."""
    for line in reversed(title.splitlines()):
        if words_of(line) in ("total", "grand total"):
            return line
        line = re.sub(
            r"(?i)[(\[].*?[)\]]|\b(19|20)\d\d\b|\b(tab\w+|[cq]uadro|sheet) ?[\d.]+\w?", " ", line
        )
        words = [
            word
            for word in re.findall(r"[^\W_][\w'-]*", line)
            if words_of(word) not in _OF_ANY_TITLE
        ]
        if words:
            return " ".join(words)
    return ""
