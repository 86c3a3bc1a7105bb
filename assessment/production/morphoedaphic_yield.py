"""The yield of a lake from its morphoedaphic index."""

from __future__ import annotations

from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment.production.area_yield import ExtrapolatedYield, extrapolate


def morphoedaphic_yield(
    solids: ArrayLike, depth: ArrayLike, yields: ArrayLike, *, new_solids: float, new_depth: float
) -> ExtrapolatedYield:
    """Fit yield = a × (dissolved solids / mean depth)^b to known lakes, and predict another.

    It assumes that the known lakes are fully fished and share the new one's climate. It overstates
    the yield of very shallow or salty lakes.

    Args:
        solids: Each known lake's dissolved solids in mg/l, or its conductivity.
        depth: Each one's mean depth in m.
        yields: Each one's yearly yield for a unit of area, such as kg/ha.
        new_solids: The dissolved solids or conductivity of the lake to predict.
        new_depth: Its mean depth in m.

    Reference: Ryder 1965, as given in FAO 1978, lecture 10.
    """
    dissolved = check.positive_numbers("solids", solids, at_least=3)
    depths = check.positive_numbers("depth", depth)
    check.same_size(solids=dissolved, depth=depths)
    new = check.positive("new_solids", new_solids) / check.positive("new_depth", new_depth)
    return extrapolate(dissolved / depths, yields, new, "Morphoedaphic index")
