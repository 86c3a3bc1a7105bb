"""The bulletin's table of stocks: each one's two verdicts in the bulletin's own year."""

from django.utils import timezone

from assessment.report import blocks, words
from assessment.report.blocks import Block, Cell
from assessment.wording import first_few
from server.landings.templatetags.figures import UNKNOWN
from server.publishing.bulletin.tables import Year
from server.stocks.verdicts import Row, rules_to_explain

_TONES: dict[str, blocks.Tone] = {"cb-good": "good", "cb-warn": "fair", "cb-bad": "bad"}
_KEY = (
    "Depletion is the spawning stock, as a share of what the same young fish would have made "
    "unfished. SPR is the share of a fish's spawning that the year's fishing leaves. Each stands "
    "above its 95\u00a0% interval."
)


def stock_blocks(year: Year) -> list[Block | None]:
    rows, others = year.stocks
    lacking = blocks.paragraph(f"No signed-off assessment covers {year.year}: {', '.join(others)}.")
    if not rows:
        return [lacking if others else blocks.paragraph("No assessment is signed off.")]
    columns = ["Stock", "Stock size", "Depletion", "Fishing", "SPR", "Signed off"]
    origin = f"Each row is for {year.year}, from the last signed-off assessment that covers it."
    return [
        blocks.table(columns, list(map(_cells, rows)), align="tlrlrl"),
        blocks.note(" ".join([origin, _KEY, *rules_to_explain(rows)])),
        lacking if others else None,
    ]


def _cells(row: Row) -> list[Cell]:
    run = row["run"]
    direction = (
        row["direction"] and f"{row['direction']['change']} since {row['direction']['since']}"
    )
    remarks = [_sureness(row["sureness"], row["in_doubt_with"]), row["rule_mark"], direction]
    size = blocks.cell(
        row["status"].capitalize(),
        tone=_TONES.get(row["tone"], "muted"),
        detail="; ".join(filter(None, remarks)),
    )
    fishing = blocks.cell(
        row["fishing_words"].capitalize() or UNKNOWN,
        tone=_TONES.get(row["fishing_tone"], "muted"),
        detail=_sureness(row["fishing_sureness"], row["fishing_in_doubt_with"]),
    )
    return [
        blocks.cell(row["name"], detail=f"{row['species']} in {first_few(row['zones'], 3)}"),
        *(size, _share(row.get("depletion")), fishing, _share(row.get("spr"))),
        blocks.cell(str(timezone.localdate(run.signed_at)), detail=f"run {run.number}"),
    ]


def _sureness(chance: float | None, rival: str) -> str:
    if rival:
        return f"in doubt: or {rival}"
    return f"{words.chance(chance)} sure" if chance else ""


def _share(estimate: Row | None) -> Cell:
    value, low, high = ((estimate or {}).get(name) for name in ("value", "low", "high"))
    if value is None:
        return UNKNOWN
    return blocks.cell(f"{value:.2f}", detail="" if low is None else f"{low:.2f} to {high:.2f}")
