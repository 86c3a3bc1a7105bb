"""The integrated model's F by length and year, to set beside the methods that work by length."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arrays import Floats
from assessment.integrated import IntegratedFit


@dataclass(frozen=True, eq=False)
class ModelF:
    fit: IntegratedFit

    def at(self, lengths: ArrayLike, years: ArrayLike) -> Floats:
        """F per year of all gears, with a row for each length in cm and a column for each year.

        A gear without a curve of its own is taken to select as the others do together.
        """
        gear_f = self.fit.gear_f.pivot(index="gear", columns="year", values="f")
        gear_f = gear_f.reindex(columns=np.asarray(years))
        curves = dict(iter(self.fit.selection.groupby("gear")))
        measured = [gear for gear in gear_f.index if gear in curves]
        if not measured:
            pooled = next(iter(curves.values()))
            return _kept(pooled, lengths, years) * gear_f.sum(skipna=False).to_numpy()
        f = sum(_kept(curves[x], lengths, years) * gear_f.loc[x].to_numpy() for x in measured)
        measured_share = gear_f.loc[measured].sum() / gear_f.sum()
        return f / measured_share.where(measured_share > 0).to_numpy()


def _kept(curves: pd.DataFrame, lengths: ArrayLike, years: ArrayLike) -> Floats:
    """One gear's selectivity. Each of its curves holds until the next begins."""
    lengths = np.asarray(lengths, dtype=float)
    years = np.asarray(years)
    kept = np.empty((len(lengths), len(years)))
    starts = curves["from_year"]
    for start, curve in curves.groupby(starts):
        applies = (years >= start) | (start == starts.min())
        kept[:, applies] = np.interp(lengths, curve["length_cm"], curve["kept"])[:, None]
    return kept
