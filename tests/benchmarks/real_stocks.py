"""Our figures beside published assessments: `python -m tests.benchmarks.real_stocks`.

It needs CATCHBOOK_REFERENCE.

What is known of the differences in B/B0:

- California quillback: with M fixed, a rival fit with domes adds 0.08.
- Oregon quillback: the data raises L∞ and lowers M.
- Uku and yellowtail: part of the reason is that fishing removes our fast growers first.
"""

import os
from pathlib import Path

import pandas as pd

from tests.assessment.integrated import real_stocks


def row(reference, stock, exact):
    outcome = real_stocks.assessed(reference, stock, exact=exact)
    theirs = real_stocks.published(reference).loc[stock]
    fit = outcome.parts.get("integrated")
    if fit is None:
        return {"status": f"Not converged: {outcome.routes[0].reason}"}
    return {
        "status": outcome.status,
        "their B/B0": theirs["b_over_b0"],
        "B/B0": f"{fit.b_over_b0:.2f} ({fit.b_over_b0_low:.2f} to {fit.b_over_b0_high:.2f})",
        "their MSY": theirs["msy_t"],
        "MSY": float(f"{fit.msy_t:.3g}"),
        "M": round(fit.m / outcome.settings.natural_mortality, 2),
        "failed checks": " ".join(check.name for check in fit.checks if check.passed is False),
    }


def main():
    reference = Path(os.environ["CATCHBOOK_REFERENCE"])
    for exact, title in (
        (False, "With their life history as priors"),
        (True, "With it held fixed"),
    ):
        stocks = real_stocks.published(reference).index
        table = pd.DataFrame([row(reference, stock, exact) for stock in stocks], stocks)
        print(f"\n{title}\n{table.to_string()}", flush=True)


if __name__ == "__main__":
    main()
