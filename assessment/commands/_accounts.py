"""Showing, before any result, what a command read from its files."""

import dataclasses
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from assessment.lengths import LengthFrequency
from assessment.readers import Account, ReadOptions


def show(account: Account) -> None:
    print(account, file=sys.stderr)


def showing_accounts(options: ReadOptions) -> ReadOptions:
    return dataclasses.replace(options, on_account=show)


def show_synthesis(
    path: Path,
    lengths: LengthFrequency | None = None,
    landings: pd.DataFrame | None = None,
    index: pd.DataFrame | None = None,
) -> None:
    """A Stock Synthesis file has sections in place of columns."""
    account = Account(str(path), fields={"Format": "a data file of Stock Synthesis"})
    years = []
    if lengths is not None:
        samples = lengths.counts.shape[1]
        limits = f"{lengths.edges[0]:g} to {lengths.edges[-1]:g} cm"
        account.fields["lengths"] = f"{samples:,} samples, in classes from {limits}"
        if lengths.years is not None:
            years += lengths.years.tolist()
        elif lengths.dates is not None:
            years += [day.year for day in lengths.dates.tolist()]
    for name, table in (("landings", landings), ("index", index)):
        if table is not None:
            account.fields[name] = f"{len(table):,} rows"
            written = table["year"] if "year" in table else table["month"].str[:4]
            years += written.astype(int).tolist()
    if landings is not None:
        kg, fish = landings.reindex(columns=["landings_kg", "landings_number"]).sum()
        amounts = [f"{kg / 1000:,.0f} t"] * bool(kg) + [f"{fish:,.0f} fish"] * bool(fish)
        account.total = " and ".join(amounts)
    account.dates = f"{np.min(years)} to {np.max(years)}" if years else ""
    show(account)
