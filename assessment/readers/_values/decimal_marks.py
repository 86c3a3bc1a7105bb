"""What the mark in 1,234 means, going by the other numbers of the file."""

import numpy as np

from assessment._core.spelling import plain
from assessment.readers._problems import quoted
from assessment.readers._tables.headers import Column
from assessment.readers._tables.sheet import Sheet
from assessment.readers._values import numbers as _numbers

_PROOFS_AGAINST_ONE = 3
# About one in ten numbers with three decimals ends in a zero, and so proves its mark.
_MOST_ON_ONE_PROOF = 50


def decimal_mark(sheet: Sheet, at: int, column: Column, cells: list[str]) -> str | None:
    """The mark for numbers such as 1,234: from the flag, the column, the file or its delimiter."""
    doubtful = [text for text in cells if _numbers.is_ambiguous(text)]
    if sheet.options.decimal_mark or not doubtful:
        return sheet.options.decimal_mark
    signs = {text[-4] for text in doubtful}
    is_plain = signs == {"."} and sheet.delimiter in (",", None)
    proofs = _numbers.proofs_of_marks(cells) or _proofs_elsewhere(sheet)
    proven = _without_a_slip(sheet, proofs, len(doubtful), is_plain)
    if len(proven) == 1:
        return proven.pop()
    if not proven and is_plain:
        return "point"
    if not proven and len(signs) == 1:
        whole = [int(text) for text in cells if text.isascii() and text.isdigit() and len(text) < 9]
        grouped = signs == {","} and sheet.delimiter == "," and 100 <= max(whole or [0]) < 1000
        if column.kind == "integer" or grouped:
            sheet.note(f"Read {quoted(doubtful[0])} as thousands. If not, give --decimal-mark.")
            return "point" if signs == {","} else "comma"
    values, positions = sheet.distinct(at)
    holds = np.array([doubtful[0] in text for text in _numbers.plain_texts(values)])[positions]
    either = " or ".join(f"{value:g}" for value in _numbers.readings(doubtful[0]).values())
    raise sheet.refusal(
        f"{quoted(doubtful[0])} could be {either}, and no other number settles it. "
        "Give --decimal-mark point or --decimal-mark comma.",
        at,
        sheet.rows[holds.argmax()],
    )


def _without_a_slip(
    sheet: Sheet, proofs: dict[str, list[str]], doubtful: int, is_plain: bool
) -> set[str]:
    """The marks that are proven. One number typed with the other mark must not decide the rest."""
    lone = [mark for mark, texts in proofs.items() if len(texts) == 1]
    if len(lone) != 1:
        return set(proofs)
    [text] = proofs[lone[0]]
    others = proofs.keys() - lone
    if any(len(proofs[mark]) >= _PROOFS_AGAINST_ONE for mark in others):
        sheet.note(f"{quoted(text)} has another decimal mark than the other numbers. Check it.")
        return others
    is_expected = is_plain and lone == ["point"]
    if not others and doubtful > 1 and not is_expected:
        if is_plain or doubtful > _MOST_ON_ONE_PROOF:
            raise sheet.refusal(
                f"Only {quoted(text)} shows a decimal {lone[0]}, and {doubtful:,} other numbers "
                "depend on it. Check it, then give --decimal-mark point or --decimal-mark comma."
            )
        sheet.note(f"Only {quoted(text)} shows that the decimal mark is a {lone[0]}. Check it.")
    return set(proofs)


def _proofs_elsewhere(sheet: Sheet) -> dict[str, list[str]]:
    # Codes such as 03.11 say nothing about the decimal mark.
    codes = {sheet.found.get(c.name) for c in sheet.columns if c.kind in ("text", "date")}
    others = [at for at in range(len(sheet.headers)) if at not in codes]
    cells = [sheet.values[code] for code in np.unique(sheet.codes[:, others]).tolist()]
    parts = (
        _numbers.split_cell(plain(cell), "class")[0] for cell in cells if isinstance(cell, str)
    )
    return _numbers.proofs_of_marks(parts)
