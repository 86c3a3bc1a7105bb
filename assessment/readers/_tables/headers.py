"""Columns as callers ask for them, and headers as people write them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property, lru_cache

from assessment._core.spelling import plain, unaccented
from assessment.errors import InputError
from assessment.readers._formats.grid import Cell, as_text
from assessment.readers._values.units import (
    CONTAINERS,
    COUNTS,
    LENGTHS,
    MONEY,
    OTHER_TIMES,
    UNIT_SPELLINGS,
    UNITS,
    Stated,
    stated,
    word_set,
)

KINDS = ("number", "integer", "text", "date", "age", *UNITS)

# After the bar come names that count only when the file has no better one.
_SYNONYMS = {
    "date": "sampling date, sample date, date of sampling, date sampled, survey date, "
    "date of observation, observation date, date of survey, date of collection, "
    "landing date, date of landing, catch date, collection date, dates, fecha, datum, tanggal, "
    "visit date, trip date, interview date, date of visit "
    "| month, year month, sampling month, day, data, datetime, timestamp, today",
    "count": "counts, frequency, freq, frequencies, n, number of fish, no of fish, n fish, "
    "fish count, numbers, number caught, catch numbers, individuals, number of individuals, "
    "no of individuals, number of specimens, no of specimens, abundance, effectif, frecuencia, "
    "number measured, no measured, count of fish, frequence, jumlah, catch no, catch n, "
    "number at length, numbers at length, no at length, ejemplares, individuos "
    "| number, no, nos, num, nb, nr, catch, fish, f, qty, quantity, total",
    "age": "ages, age years, age yr, age group, age class, edad | t",
    "year": "years, yr, annee, ano, tahun | season",
    "catch": "catches, total catch, yield, landings, catch numbers, number caught | count, c, y",
    "effort": "fishing effort, total effort | boats, vessels, trips, e",
    "cpue": "catch per unit effort, catch per effort, catch rate | index",
    "weight_g": "body weight, total weight, mean weight, fish weight, wt, tw, mass | w",
    "sex": "gender, sexe, sexo",
    "centre": "center, landing centre, landing center, centre code, center code, centre name, "
    "name of centre, name of landing centre, landing center name, landing centre name, "
    "center name, landing site, fish landing centre, flc, landing site name, "
    "landing site code, site name, site code | site, port, harbour, harbor, station, beach",
    "species": "species code, sp code, spp, sp, alpha3 code, 3a code, espece, especie "
    "| species name, scientific name, taxon",
    "gear": "gear code, gear type, fishing gear, gears | gear name",
    "period": "time of day, time period, landing period | shift, session",
    "boat": "boat no, boat number, boat id, vessel, vessel id, vessel no, unit no "
    "| boat name, vessel name, canoe, canoe name, boat code, registration no",
}
_LENGTH_WORDS = word_set(
    "length lengths len lngt l tl fl sl cl ml dml cw dw lt size sizes class classes midpoint "
    "midpoints midlength midlengths mid mids lmids lower upper longueur taille talla longitud "
    "comprimento panjang carapace disc interval lcl bin bins midpt midpts tallas clase classe"
)
_LENGTH_QUALIFIERS = word_set(
    "total totale fork standard mantle dorsal shell body width group groups bin bins range "
    "point points value mark limit limits bound boundary edge fish of the mean from to min max "
    "date dates month year pt pts cat category avg average centre center low lo start marca de "
    "media horquilla fourche"
)
# Words that people run together, as in `TLength`, `forklength` and `lenbin`.
_GLUED_LENGTH = re.compile(
    r"(?:([tfsc])|(total|fork|standard|mean|mid))?(length|len|lngt|size|l)"
    r"(class|bins?|mids?|midpoints?|cat|group)?(cm|mm)?"
)
_NOT_LENGTHS = {
    "class width",
    "class interval width",
    "bin width",
    "bin size",
    "mid date",
    "mid month",
    "mid year",
}
# The columns that hold a catch's weight, and the words that their headers are made of.
CATCH_WEIGHTS = ("weight_kg", "landings_kg", "catch_kg")
WORDS_FOR_WEIGHT = word_set(
    "weight weights wt wgt catch catches landing landings landed quantity qty production volume "
    "peso poids berat uzito captura capturas capture captures desembarque desembarques "
    "desembarco debarquement debarquements produccion producao produksi tangkapan cantidad "
    "quantidade quantite kg kgs tonnes tons toneladas"
)
_BESIDE_A_WEIGHT = word_set("of the in de des du en da fish species sp nominal estimated hasil")
_CLASS_WORDS = {"class", "interval", "bin", "bins"}
_LAST_WORDS = (COUNTS - {"fish"}) | CONTAINERS | OTHER_TIMES
_AFTER_A_NAME = _LAST_WORDS | MONEY | {"in", "per", "000", "1000"}
# A header in a wrong unit is matched only if there is no other, so as to be refused by name.
_WRONG_UNIT, _LIKE, _FALLBACK, _SYNONYM, _EXACT = range(1, 6)
# What marks a file as a form's export, whose headers are paths such as `trip/gear`.
_FORM_FIELDS = word_set(
    "_index _uuid _parent_index _submission_time key parent_key submissiondate meta-instanceid "
    "meta/instanceid meta:instanceid"
)
_PATH = re.compile(r"[^\s/]{3,}/[^\s/]{3,}(/\S+)*")
_NEEDS_ITS_GROUP = word_set("name code id type no number kg g unit units count value")


@dataclass(frozen=True)
class Column:
    """A column to look for.

    Attributes:
        name: Its name in the result, and the first header to look for.
        kind: `number`, `integer`, `text` or `date`; `length` (cm), `grams`, `kilograms`, `hours`,
            `days` or `price` (of a kg), converted from the unit in the header or in a column of
            units; `class` (`13-14`, `80+` or a mid-point); `age`.
        synonyms: Other headers for it, beyond the built-in ones.
        fallbacks: Headers to take only if none of those is there.
        like: A pattern in a header's lower-case words, to take as a last resort.
        stand_ins: Other columns which, all together, make up for a required one.
        required: Whether the file must have it. An optional column may have empty cells.
        blank: Whether a required column may have empty cells.
        minimum: The smallest number allowed.
        maximum: The largest number allowed.
    """

    name: str
    kind: str = "number"
    _: KW_ONLY
    synonyms: Sequence[str] = ()
    fallbacks: Sequence[str] = ()
    like: str | None = None
    stand_ins: tuple[str, ...] = ()
    required: bool = True
    blank: bool = False
    minimum: float | None = None
    maximum: float | None = None

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(f"A column's kind is one of {', '.join(KINDS)}.")
        object.__setattr__(self, "synonyms", tuple(self.synonyms))
        object.__setattr__(self, "fallbacks", tuple(self.fallbacks))


@dataclass(frozen=True)
class Header:
    """A header taken apart. `words` leave out units and brackets; `all_words` keep them."""

    cell: Cell
    words: tuple[str, ...]
    all_words: tuple[str, ...]
    unit: str | None
    bracketed: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        return as_text(self.cell)

    @cached_property
    def key(self) -> str:
        return "".join(self.words)

    @cached_property
    def full_key(self) -> str:
        return "".join(self.all_words)

    def stated_for(self, column: Column) -> Stated:
        """What it says of the unit of a weight, a duration or a price."""
        said = list(self.bracketed)
        name = list(self.words)
        outside = [word for word in self.all_words if word not in self.bracketed]
        if outside[-1:] != name[-1:] or (len(name) > 1 and name[-1] in _LAST_WORDS):
            said += outside[-1:]
        if self.unit and not set(said) & UNIT_SPELLINGS.keys():
            said.append(self.unit)
        said += [word for word in name if re.fullmatch(r"x?1?000s?|thousands?|lakhs?", word)]
        return stated(column.kind, said, name, by_container="basket" in column.name)

    @property
    def class_point(self) -> str | None:
        """The point of its class that a length stands for, if the header says."""
        for point, signs in (
            ("midpoints", ("mid", "lmids", "marca", "mark", "centre", "center")),
            ("lower", ("lower", "from", "below", "start", "min", "lcl")),
            ("upper", ("upper", "max")),
        ):
            if any(word.startswith(signs) for word in self.all_words):
                return point
        return "upper" if self.words[-1:] == ("to",) else None


@lru_cache(maxsize=4096)
def parse_header(cell: Cell) -> Header:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", as_text(cell)[:200])
    text = unaccented(plain(text)).replace("%", " percent ")
    all_words = _unglued(_words(text))
    words = _unglued(_words(re.sub(r"[(\[].*?[)\]]", " ", text))) or all_words
    bracketed = _words(" ".join(re.findall(r"[(\[](.*?)[)\]]", text)))
    # "in" is a unit only when nothing follows it: "length in mm".
    units = [w for w in bracketed if w in UNIT_SPELLINGS and (w != "in" or len(bracketed) == 1)]
    if len(words) > 1 and words[-1] in UNIT_SPELLINGS:
        units.append(words[-1])
        words = words[:-2] if words[-2] == "in" and len(words) > 2 else words[:-1]
    elif words and (glued := re.fullmatch(r"(ml)(cm|mm)", words[-1])):
        units.append(glued[2])
        words = (*words[:-1], glued[1])
    if "percent" in bracketed:
        words = (*words, "percent")
    return Header(cell, words, all_words, UNIT_SPELLINGS[units[0]] if units else None, bracketed)


def _words(text: str) -> tuple[str, ...]:
    return tuple(word for word in re.split(r"[\s!-/:-@\[-`{-~]+", text) if word)


def _unglued(words: tuple[str, ...]) -> tuple[str, ...]:
    """`tlength` as `tl length`, and `lenbinmm` as `len bin mm`."""
    parts: list[str] = []
    for word in words:
        glued = _GLUED_LENGTH.fullmatch(word)
        if glued and word not in _LENGTH_WORDS:
            initial, *others = glued.groups()
            parts += [f"{initial}l"] if initial else []
            parts += [each for each in others if each and not (initial and each == "l")]
        elif word in ("t", "f", "s") and "length" in words:
            parts.append(f"{word}l")
        else:
            parts.append(word)
    return tuple(parts)


@lru_cache(maxsize=512)
def _ranks(column: Column) -> dict[str, int]:
    usual, _, fallbacks = _SYNONYMS.get(column.name, "").partition("|")
    return {
        parse_header(name.strip()).key: rank
        for rank, names in (
            (_FALLBACK, (*fallbacks.split(","), *column.fallbacks)),
            (_SYNONYM, (*usual.split(","), *column.synonyms)),
            (_EXACT, (column.name,)),
        )
        for name in names
        if name.strip()
    }


def fit(column: Column, header: Header) -> int:
    """How well a header names a column; zero if it doesn't."""
    if header.full_key == parse_header(column.name).full_key:
        return _EXACT + 1
    if column.name == "length" and header.key != "length":
        return _length_fit(header) or _ranks(column).get(header.key, 0)
    ranks = _ranks(column)
    words = header.words
    rank = ranks.get(header.full_key) or ranks.get(header.key, 0)
    is_measured = column.kind in UNITS and column.kind not in LENGTHS
    if is_measured and not rank:
        while len(words) > 1 and words[-1] in _AFTER_A_NAME and not rank:
            words = words[:-1]
            rank = ranks.get("".join(words), 0)
        # "Catch number" is another column, not this one in a wrong unit.
        rank *= bool(rank) and not header.stated_for(column).wrong
    if not rank and column.name in CATCH_WEIGHTS and (rank := _weight_fit(header)):
        rank *= not header.stated_for(column).wrong
    if not rank and column.like and re.search(column.like, " ".join(header.words)):
        rank = _LIKE
    return _WRONG_UNIT if rank and is_measured and header.stated_for(column).wrong else rank


def parse_headers(row: Sequence[Cell]) -> list[Header]:
    """A form's export names each field by its path, of which the end is the field's own name."""
    texts = [as_text(cell).casefold() for cell in row]
    if _FORM_FIELDS.isdisjoint(texts) and sum(bool(_PATH.fullmatch(text)) for text in texts) < 2:
        return [parse_header(cell) for cell in row]
    return [replace(parse_header(_field(cell)), cell=cell) for cell in row]


def _field(cell: Cell) -> Cell:
    if not isinstance(cell, str) or not re.fullmatch(r"[^\W\d]\w*([/:-]\w+)+", cell):
        return cell
    *groups, name = re.split(r"[/:-]", cell)
    return f"{groups[-1]} {name}" if name.lower() in _NEEDS_ITS_GROUP else name


def is_fallback(column: Column, header: Header) -> bool:
    return fit(column, header) == _FALLBACK


def is_weak(column: Column, header: Header) -> bool:
    """Whether the header names the column only for lack of a better one."""
    return 0 < fit(column, header) <= _FALLBACK


def is_own_name(column: Column, header: Header) -> bool:
    return fit(column, header) > _EXACT


def names_a_length(header: Header) -> bool:
    return _length_fit(header) > _FALLBACK and header.key not in ("size", "sizes", "l")


def _weight_fit(header: Header) -> int:
    words = set(header.words) - _BESIDE_A_WEIGHT
    if not words & WORDS_FOR_WEIGHT or words - WORDS_FOR_WEIGHT - {"total"}:
        return 0
    return _FALLBACK if "total" in words else _SYNONYM


def _length_fit(header: Header) -> int:
    words = set(header.words)
    if header.key in ("cm", "mm", "from"):
        return _FALLBACK
    if not words & _LENGTH_WORDS or words - _LENGTH_WORDS - _LENGTH_QUALIFIERS:
        return 0
    if " ".join(header.words) in _NOT_LENGTHS:
        return 0
    # Beside a lower limit or a mid-point, an upper limit or a class's name adds nothing.
    if header.class_point == "upper" or (not header.class_point and words & _CLASS_WORDS):
        return _FALLBACK
    return _EXACT if header.class_point == "midpoints" else _SYNONYM


def _chosen_fit(wanted: str, header: Header) -> int:
    """The very text comes first, since two headers may differ in nothing but their signs."""
    if not wanted:
        return 0
    if wanted == header.text:
        return 10
    if header.full_key == parse_header(wanted).full_key:
        return 9
    # The same field, in another of a form's repeats.
    return 8 * (
        header.text != _field(header.cell)
        and header.full_key == parse_header(_field(wanted)).full_key
    )


def match_columns(
    headers: Sequence[Header], columns: Sequence[Column], chosen: Mapping[str, str]
) -> dict[str, list[int]]:
    """The positions of the best headers for each column found. No header serves two columns."""
    offers = []
    for column in columns:
        wanted = chosen.get(column.name)
        for at, header in enumerate(headers):
            if wanted is None:
                rank = fit(column, header) if header.words else 0
            else:
                rank = _chosen_fit(wanted, header)
            if rank:
                offers.append((rank, column.name, at))
    found: dict[str, list[int]] = {}
    best: dict[str, int] = {}
    taken = set()
    for rank, name, at in sorted(offers, key=lambda offer: -offer[0]):
        if at not in taken and best.setdefault(name, rank) == rank:
            found.setdefault(name, []).append(at)
            taken.add(at)
    return found
