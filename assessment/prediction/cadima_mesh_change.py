"""Cadima's immediate and long-term effects of a change of mesh."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment.errors import UnsuitableDataError
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class MeshChange(Result):
    """Yields with the new mesh, as multiples of the yield with the old.

    Attributes:
        break_even_exploitation: The F/Z above which a larger mesh pays in the long term, and
            below which a smaller one does. None if there is none from 0 to 1.
    """

    title: ClassVar[str] = "Mesh change (Cadima)"

    immediate_ratio: float
    long_term_ratio: float
    exploitation: float
    break_even_exploitation: float | None

    def _draw(self, axes: Axes) -> None:
        spared = self.table["catch"].sum() / self.table["new_catch"].sum()
        rate = np.linspace(0, 1, 50)
        axes.plot(rate, self.immediate_ratio * spared**rate, label="In the long term")
        axes.axhline(self.immediate_ratio, color="C1", ls="--", label="At once")
        axes.axhline(1, color="0.3", lw=0.8)
        axes.plot(self.exploitation, self.long_term_ratio, "ko", label="Present F/Z")
        axes.set(xlabel="Exploitation rate, F/Z", ylabel="New yield / old yield")
        axes.legend()


def cadima_mesh_change(
    catch: ArrayLike,
    weight: ArrayLike,
    retained_old: ArrayLike,
    retained_new: ArrayLike,
    *,
    exploitation: float,
    discards: ArrayLike | None = None,
) -> MeshChange:
    """Predict the change in yield from the catch by size and two selection ogives.

    At once, each class's catch changes by the ratio of the ogives. In the long term that yield is
    multiplied by (old catch / new catch, in numbers) to the power F/Z. It assumes a steady state,
    the same F/Z at all fished sizes, that escaping fish live and that discarded ones die. With
    discards the ratios are of landings, and each class keeps its share discarded.

    Args:
        catch: The numbers landed in each class with the old mesh.
        weight: A fish's mean weight in each class.
        retained_old: The share of each class that the old mesh retains.
        retained_new: The same for the new mesh. Both are fractions, or both per cent.
        exploitation: F/Z, from 0 to 1.
        discards: The numbers of each class that are caught besides, and thrown back.

    Reference: Cadima, in FAO 1978, lecture 6.
    """
    landed = check.non_negative_numbers("catch", catch, at_least=2)
    thrown = 0 * landed if discards is None else check.non_negative_numbers("discards", discards)
    check.same_size(catch=landed, discards=thrown)
    caught = landed + thrown
    weights = check.positive_numbers("weight", weight)
    old = check.non_negative_numbers("retained_old", retained_old)
    new = check.non_negative_numbers("retained_new", retained_new)
    check.same_size(catch=caught, weight=weights, retained_old=old, retained_new=new)
    rate = check.between("exploitation", exploitation, 0, 1)
    if (old.max() > 1) != (new.max() > 1) or max(old.max(), new.max()) > 100:
        raise UnsuitableDataError("Give both ogives as fractions up to 1, or both as per cent.")
    if (unseen := (old == 0) & ((caught > 0) | (new > 0))).any():
        raise UnsuitableDataError(
            f"The old mesh retains nothing of class {np.argmax(unseen) + 1}, so the new catch "
            "there is unknown. Check the ogives, or leave that class out."
        )
    kept = caught * new / np.where(old > 0, old, 1)
    new_landed = landed * new / np.where(old > 0, old, 1)
    if not new_landed.any():
        raise UnsuitableDataError("The new mesh would retain none of this catch. Check the ogive.")
    immediate = (new_landed @ weights) / (landed @ weights)
    spared = caught.sum() / kept.sum()
    even = -np.log(immediate) / np.log(spared) if spared != 1 else np.nan
    return MeshChange(
        immediate_ratio=float(immediate),
        long_term_ratio=float(immediate * spared**rate),
        exploitation=rate,
        break_even_exploitation=float(even) if 0 <= even <= 1 else None,
        table=pd.DataFrame(
            {
                "weight": weights,
                "retained_old": old,
                "retained_new": new,
                "catch": caught,
                "new_catch": kept,
                "yield": landed * weights,
                "new_yield": new_landed * weights,
            }
        ),
    )
