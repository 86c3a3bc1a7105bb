"""Marks assessments against known truth, for the accuracy tests and benchmark."""

import numpy as np
import pandas as pd

from assessment.readers import read_lengths

SYN_LFQ = {"synLFQ4": (80, 0.5), "synLFQ5": (80, 0.5), "synLFQ7": (123, 0.2)}
FIGURES = ("linf", "k", "z", "spr")


def reference_cases(reference):
    folder = reference / "simulated-stocks"
    truths = pd.read_csv(folder / "truth.csv").rename(columns={"lm50": "maturity_length"})
    for truth in truths.to_dict("records"):
        yield read_lengths(folder / f"{truth['stock']}.csv"), truth


def class_of(spr):
    return "healthy" if spr >= 0.4 else "fully fished" if spr >= 0.2 else "overfished"


def score(outcome, truth):
    """Errors are relative, but for SPR's. A refusal is a miss on every count."""
    refused = outcome.status == "not assessable"
    marks = {
        "refused": refused,
        "right class": outcome.status in {class_of(truth["spr"] + by) for by in (-0.03, 0, 0.03)},
        "overfished called healthy": truth["spr"] < 0.2 and outcome.status == "healthy",
    }
    marks["sure"] = outcome.probabilities.get(outcome.status, 0) >= 0.9
    marks["sure but wrong"] = marks["sure"] and not marks["right class"]
    for name in FIGURES:
        found, true = outcome.estimates[name], truth[name]
        error = np.inf if refused else found.value - true
        marks[name] = error if name == "spr" else error / true
        if outcome.settings.bootstrap:
            marks[f"{name} covered"] = not refused and bool(
                (found.low or found.value) <= true <= (found.high or found.value)
            )
    return marks


def summarise(scores):
    """Median absolute errors; the mean errors of the stocks not refused; counts."""
    table = pd.DataFrame(scores)
    summary = {"stocks": len(table)}
    summary |= {f"{name} error": table[name].abs().median() for name in FIGURES}
    summary |= {f"{name} bias": table[name][~table.refused].mean() for name in FIGURES}
    summary |= table.select_dtypes(bool).sum().to_dict()
    return summary | ({"seconds": table.seconds.median()} if "seconds" in table else {})
