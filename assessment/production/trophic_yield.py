"""Fish production from primary production."""

from __future__ import annotations

from assessment._core.arguments import checks as check
from assessment.production._potential import PotentialYield, product_of


def trophic_yield(
    *,
    primary_production: float,
    area_km2: float,
    efficiency: float,
    weight_per_carbon: float,
    steps: float = 1.0,
) -> PotentialYield:
    """Carry the carbon that plants fix up the food chain, to tonnes of fish a year.

    It assumes one chain with the same efficiency at each step. The answer is all the fish produced,
    of which predators take a part.

    Args:
        primary_production: Carbon fixed, in tonnes per km² (or g per m²) a year.
        area_km2: The area in km².
        efficiency: The share of production that passes one step, or the whole chain if `steps` is
            1.
        weight_per_carbon: The live weight of fish for each unit of carbon in them.
        steps: The number of steps from the plants to the fish. It need not be whole.

    Reference: Cushing 1969 and Ryther 1969, as given in FAO 1978, lecture 10.
    """
    efficiency = check.between("efficiency", check.positive("efficiency", efficiency), 0, 1)
    steps = check.between("steps", steps, 1, 6)
    terms = {
        "Carbon fixed (t/km²)": check.positive("primary_production", primary_production),
        "Area (km²)": check.positive("area_km2", area_km2),
        "Share reaching the fish": efficiency**steps,
        "Live weight per carbon": check.positive("weight_per_carbon", weight_per_carbon),
    }
    return product_of(
        "trophic",
        terms,
        se=None,
        uncertain_input=("Efficiency of transfer", efficiency, steps),
        warning="This is an order of magnitude, and only part of it can be caught.",
    )
