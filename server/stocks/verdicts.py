"""What a run says of its stock, in the one form that every page and file shows."""

from typing import Any

import pandas as pd
from django.utils import timezone

from assessment.status import FULL, FULLY_FISHED, HEALTHY, LIGHT, OVERFISHED, OVERFISHING
from assessment.status.outcome import IN_DOUBT, MEDIAN_DEPLETION, MEDIAN_SPR, NOT_ASSESSABLE
from assessment.wording import advised_cut, percent
from server.stocks.models import Run

Row = dict[str, Any]

# Worst first.
TONES = {OVERFISHED: "cb-bad", FULLY_FISHED: "cb-warn", HEALTHY: "cb-good"}
FISHING_TONES = {OVERFISHING: "cb-bad", FULL: "cb-warn", LIGHT: "cb-good"}
FISHING_WORDS = {OVERFISHING: "overfishing", FULL: "full fishing", LIGHT: "light fishing"}
ARROWS = {"improving": "↗", "worsening": "↘"}
# The rule of the runs that name none.
LIKELIEST_SPR = "likeliest spr"
# A few words for lists, and a sentence.
RULES = {
    MEDIAN_DEPLETION: ("", "The status is the class of the stock's size (its median depletion)."),
    MEDIAN_SPR: (
        "from lengths alone",
        "From lengths alone the stock's size is not known, so the median SPR is used in its place.",
    ),
    LIKELIEST_SPR: (
        "by the earlier rule",
        "By the earlier rule, the status is the likeliest class of the year's SPR. That judges "
        "the fishing, and not the stock's size.",
    ),
}


def described(run: Run, year: int | None = None) -> Row:
    """The run's last year, or another of its `years`."""
    summary = run.summary
    is_rated = summary["status"] != NOT_ASSESSABLE
    rule = summary.get("status_rule", LIKELIEST_SPR) if is_rated else None
    rule_mark, rule_words = RULES.get(rule or "", ("", ""))
    row = {"run": run, **run.labels, "rule": rule, "rule_mark": rule_mark, "rule_words": rule_words}
    if year not in (None, last_year(run)):
        found = next(each for each in run.read("result")["by_year"] if each["year"] == year)
        return row | found | _verdicts(found) | {"direction": None, "target": None, "advice": ""}
    direction = summary.get("direction")
    return row | {
        **summary["estimates"],
        **_verdicts(summary),
        "year": summary["year"] if summary.get("by_year") else year,
        "direction": direction,
        "arrow": direction and ARROWS.get(direction["change"], "→"),
        "target": summary.get("target"),
        "advice": advised_change(summary.get("target")),
    }


def last_year(run: Run) -> int | None:
    """A run that names no year speaks of that of its latest sample."""
    sampled = run.summary["last_sample"]
    return run.summary.get("year") or (int(sampled[:4]) if sampled else None)


def years(run: Run) -> set[int | None]:
    """Those that it gives a status for."""
    return {last_year(run), *(each["year"] for each in run.summary.get("by_year", ()))}


def _verdicts(found: Row) -> Row:
    status, fishing = found["status"], found.get("fishing") or ""
    chances, fishing_chances = found["probabilities"], found.get("fishing_probabilities", {})
    return {
        "status": status,
        "tone": TONES.get(status, ""),
        "sureness": chances.get(status),
        "in_doubt_with": _rival(status, chances),
        "fishing": fishing,
        "fishing_words": FISHING_WORDS.get(fishing, ""),
        "fishing_tone": FISHING_TONES.get(fishing, ""),
        "fishing_sureness": fishing_chances.get(fishing),
        "fishing_in_doubt_with": FISHING_WORDS.get(_rival(fishing, fishing_chances), ""),
    }


def _rival(verdict: str, chances: dict[str, float]) -> str:
    """The likeliest other class, if the verdict is in doubt."""
    others = [name for name in chances if name != verdict]
    if not others or chances.get(verdict, 0) >= IN_DOUBT:
        return ""
    return max(others, key=lambda name: chances[name])


def rules_to_explain(rows: list[Row]) -> list[str]:
    """A sentence for each rule that these `described` runs are marked with."""
    return list(dict.fromkeys(row["rule_words"] for row in rows if row["rule_mark"]))


def advised_change(target: Row | None) -> str:
    if not target:
        return ""
    cut = advised_cut(target["step"])
    if not cut:
        return "Keep effort as it is"
    if cut < 0:
        return f"Effort may grow by about {percent(-cut)}"
    return f"Cut effort by about {percent(cut)}"


STATUS_COLUMNS = [
    *("stock", "species", "status", "probability", "in_doubt_with", "year", "direction"),
    *("spr", "spr_low", "spr_high", "signed_off_on"),
    *("fishing", "fishing_probability", "depletion", "depletion_low", "depletion_high"),
    *("status_rule", "advised_effort", "zones", "run"),
]


def status_table(rows: list[Row]) -> pd.DataFrame:
    """`described` runs in plain columns."""
    return pd.DataFrame(map(_plain, rows), columns=STATUS_COLUMNS)


def _plain(row: Row) -> Row:
    run = row["run"]
    plain = {
        "stock": row["name"],
        "species": row["species"],
        "status": row["status"],
        "probability": row["sureness"],
        "in_doubt_with": row["in_doubt_with"],
        "year": str(row["year"] or ""),
        "direction": (row["direction"] or {}).get("change", ""),
        "signed_off_on": timezone.localdate(run.signed_at).isoformat() if run.is_signed else "",
        "fishing": row["fishing"],
        "fishing_probability": row["fishing_sureness"],
        "status_rule": row["rule"] or "",
        "advised_effort": (row["target"] or {}).get("step"),
        "zones": "; ".join(row["zones"]),
        "run": run.number,
    }
    for name in ("spr", "depletion"):
        estimate = row.get(name) or {}
        plain[name] = estimate.get("value")
        plain |= {f"{name}_{end}": estimate.get(end) for end in ("low", "high")}
    return plain
