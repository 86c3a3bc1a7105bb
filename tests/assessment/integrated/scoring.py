"""Marks assessments of changing fisheries against known truth, for tests and benchmarks."""

import numpy as np
import pandas as pd

from assessment.readers import read_index, read_lengths, read_stock_landings
from assessment.status import Estimate, Settings, assess_stock
from tests.assessment.status.scoring import class_of

FIGURES = ("spr", "depletion", "linf", "k", "msy_t", "f_over_fmsy")
FISHING = {"healthy": "light", "fully fished": "full", "overfished": "overfishing"}
SS3_LIFE = Settings(
    linf=72,
    k=0.155,
    natural_mortality=0.1,
    maturity_length=55,
    maturity_length_95=66.8,
    weight_a=0.00244,
    weight_b=3.347,
)


def reference_fishery(reference, number):
    """Its lengths, landings and truth."""
    folder = reference / "simulated-fisheries"
    truth = pd.read_csv(folder / "truth.csv").iloc[number - 1].to_dict()
    lengths = read_lengths(folder / f"{truth['fishery']}-lengths.csv", by_group=True)
    return lengths, read_stock_landings(folder / f"{truth['fishery']}-landings.csv"), truth


def truth_of(fishery, survey):
    life = {"linf": fishery.linf, "k": fishery.k, "lm50": fishery.maturity_length}
    msy_t, effort = survey.msy()
    at_msy = {"msy_t": msy_t, "f_over_fmsy": 1 / effort}
    return {**survey.truth.iloc[-1], **life, **at_msy, "m_guess": fishery.m_guess}


def assessed(lengths, landings, truth, **more):
    given = Settings(natural_mortality=truth["m_guess"], maturity_length=truth["lm50"], **more)
    return assess_stock(lengths, given, landings=landings)


def errors_against_ss3(reference):
    """Each year's SPR, less Stock Synthesis' own."""
    folder = reference / "public" / "ss3-simple"
    outcome = assess_stock(
        read_lengths(folder / "lengths.csv", by_group=True),
        SS3_LIFE,
        landings=read_stock_landings(folder / "landings.csv"),
        index=read_index(folder / "index.csv"),
    )
    assert outcome.method == "integrated"
    ours = pd.Series({year.year: year.estimates["spr"].value for year in outcome.by_year})
    return (ours - pd.read_csv(folder / "expected.csv", index_col="year")["spr"]).dropna()


def score(outcome, truth):
    """A refusal is a miss on every count. A truth within 0.03 of a limit counts on both sides."""

    def near(figure):
        return {class_of(truth[figure] + by) for by in (-0.03, 0, 0.03)}

    right = outcome.status in near("depletion")
    fishing_right = outcome.fishing in {FISHING[each] for each in near("spr")}
    is_sure = outcome.probabilities.get(outcome.status, 0) >= 0.9
    is_sure_of_fishing = outcome.fishing_probabilities.get(outcome.fishing, 0) >= 0.9
    fit, spr = outcome.parts.get("integrated"), outcome.estimates["spr"]
    marks = {
        "handed over": fit is None,
        "right status": right,
        "right fishing": fishing_right,
        "confused": {outcome.status, class_of(truth["depletion"])} == {"healthy", "overfished"},
        "sure": is_sure or is_sure_of_fishing,
        "sure but wrong": (is_sure and not right) or (is_sure_of_fishing and not fishing_right),
        "cautioned": bool(fit) and any(check.passed is False for check in fit.checks),
        "width": np.inf if spr.low is None else spr.high - spr.low,
    }
    for name in FIGURES:
        found, true = outcome.estimates.get(name, Estimate()), truth[name]
        error = np.inf if found.value is None else found.value - true
        marks[name] = error if name in ("spr", "depletion") else error / true
        marks[f"{name} held"] = found.low is not None and bool(found.low <= true <= found.high)
    return marks


def summarise(scores):
    table = pd.DataFrame(scores)
    summary = {"fisheries": len(table), "width": table["width"].median()}
    summary |= {f"{name} error": table[name].abs().median() for name in FIGURES}
    summary |= {f"{name} bias": table[name].median() for name in ("spr", "depletion", "msy_t")}
    return summary | table.select_dtypes(bool).sum().to_dict()
