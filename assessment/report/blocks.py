"""The pieces that a report is made of, as plain data that both templates can draw.

Every string is text, never markup. Reports are stored in this form, so the templates must keep
reading every kind and key that a release has written.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Literal

Block = dict[str, Any]
Tone = Literal["", "good", "fair", "bad", "muted"]
Cell = str | Block
Rows = list[list[Cell]]


def section(title: str, *blocks: Block | None) -> Block | None:
    """A numbered part of the report, or None if there is nothing to put in it."""
    kept = present(blocks)
    return {"title": title, "blocks": kept} if kept else None


def heading(text: str) -> Block:
    return {"kind": "heading", "text": text}


def paragraph(*sentences: str) -> Block | None:
    return _text("paragraph", sentences)


def note(*sentences: str) -> Block | None:
    """Small print."""
    return _text("note", sentences)


def alert(*sentences: str) -> Block | None:
    """A warning that the reader must not miss."""
    return _text("alert", sentences)


def bullets(items: Iterable[str]) -> Block | None:
    entries = list(dict.fromkeys(items))
    return {"kind": "bullets", "entries": entries} if entries else None


def cell(text: str, *, tone: Tone = "", detail: str = "", strong: bool = False) -> Block:
    """A table cell. `detail` is a smaller second line."""
    return {"text": text, "tone": tone, "detail": detail, "strong": strong or bool(tone)}


def table(
    columns: Sequence[str],
    rows: Iterable[Sequence[Cell]],
    *,
    align: str,
    groups: Sequence[tuple[str, int]] = (),
) -> Block | None:
    """A table, or None without rows.

    Args:
        align: A letter a column: "l" for a short label, "t" for running text, "r" for numbers.
        groups: Headings above the columns, each with the number of columns that it spans.
    """
    cells = [[cell(each) if isinstance(each, str) else each for each in row] for row in rows]
    if not cells:
        return None
    return {
        "kind": "table",
        "columns": list(columns),
        "align": list(align),
        "groups": [{"text": text, "span": span} for text, span in groups],
        "rows": cells,
    }


def figure(svg: str, title: str, caption: str, *, wide: bool) -> Block:
    return {"svg": svg, "title": title, "caption": caption, "wide": wide}


def figures(*each: Block | None, across: int = 2) -> Block | None:
    """One wide figure, or narrow ones with `across` of them in a row."""
    kept = present(each)
    return {"kind": "figures", "figures": kept, "across": across} if kept else None


def present(blocks: Iterable[Block | None]) -> list[Block]:
    return [block for block in blocks if block is not None]


def _text(kind: str, sentences: Sequence[str]) -> Block | None:
    text = " ".join(filter(None, sentences))
    return {"kind": kind, "text": text} if text else None
