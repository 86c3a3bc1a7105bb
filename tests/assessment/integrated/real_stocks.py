"""Real stocks with published assessments, from the folder of reference data."""

import pandas as pd

from assessment.readers import read_index, read_lengths, read_stock_landings
from assessment.status import Settings, assess_stock
from assessment.synthesis import read_synthesis


def published(reference):
    return pd.read_csv(reference / "public" / "real-stocks" / "stocks.csv", index_col="stock")


def assessed(reference, stock, *, exact=False):
    """With the authors' life history. If `exact`, it is held fixed, and so is their steepness."""
    row = published(reference).loc[stock]
    flags = row["flags"].split()
    names = [flag.removeprefix("--").replace("-", "_") for flag in flags[::2]]
    given = dict(zip(names, map(float, flags[1::2]), strict=True))
    if exact:
        given |= {"steepness": row["steepness"], "m_cv": 0, "linf_cv": 0}
    lengths, landings, index = _records(reference / "public" / "real-stocks" / stock)
    return assess_stock(lengths, Settings(**given), landings=landings, index=index)


def _records(folder):
    if (folder / "data.ss").exists():
        data = read_synthesis(folder / "data.ss")
        return data.lengths(), data.landings(), data.index()
    return (
        read_lengths(folder / "lengths.csv", by_group=True),
        read_stock_landings(folder / "landings.csv"),
        read_index(folder / "index.csv") if (folder / "index.csv").exists() else None,
    )
