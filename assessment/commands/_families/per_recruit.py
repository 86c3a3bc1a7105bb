from functools import partial

from assessment.commands._registry import Family, Field, Method, Option, TableFile

_BREAM = "--linf 42 --k 0.233 --t0 0.62 --winf 1823.73 --m 0.15 --tr 2 --tc 6 --f 0.2"
_BY_LENGTH = "--linf 23.1 --k 0.59 --m 1.3 --selection 12,14 --f 2.9"
_per_recruit = partial(Method, gives="Y/R and B/R against F; Fmax, F0.1, SPR")
_relative = partial(
    _per_recruit,
    function="assessment.prediction:relative_yield",
    example=f"{_BY_LENGTH} --maturity 13,15",
    needs="Growth, M, selection ogive",
)


_RELATIVE_YIELD = r"\frac{Y'}{R} = F \sum_i S_i \bar{N}_i \left(\frac{L_i}{L_\infty}\right)^b"
_MEAN_NUMBERS = (
    r"N_{i+1} = N_i e^{-Z_i \Delta t_i}",
    r"\bar{N}_i = \frac{N_i - N_{i+1}}{Z_i}, \quad Z_i = M + F S_i",
)
_ONE_RECRUIT = (
    "One fish is followed from length zero through about 400 classes, each with mid-point "
    r"$L_i$, duration $\Delta t_i$, selection $S_i$ and mean numbers $\bar{N}_i$, and weight "
    "goes with length to the power $b$."
)

FAMILY = Family(
    "Yield per recruit",
    120,
    [
        _per_recruit(
            name="beverton-holt-yield",
            summary="Beverton and Holt's yield per recruit, with Fmax and F0.1",
            function="assessment.prediction:beverton_holt_yield",
            example=_BREAM,
            needs="Growth, W∞, M, ages at recruitment and first capture",
            cites=("beverton1957",),
            equation=(
                (
                    r"\frac{Y}{R} = F W_\infty e^{-M (t_c - t_r)} \left(\frac{1}{Z} "
                    r"- \frac{3S}{Z + K} + \frac{3S^2}{Z + 2K} - \frac{S^3}{Z + 3K}\right)"
                ),
                r"S = e^{-K (t_c - t_0)}",
            ),
            symbols=(
                "Fish recruit at age $t_r$, are caught from age $t_c$ on and grow towards the "
                r"weight $W_\infty$. The fished biomass per recruit is the yield per recruit "
                "$Y/R$ over $F$."
            ),
            matches="Bream (FAO 3), F 0.2, tc 2, 6, 10: 253.70, 333.40, 255.29 g",
        ),
        _per_recruit(
            name="jones-yield",
            summary="Jones' yield per recruit, for any length-weight exponent",
            function="assessment.prediction:jones_yield",
            example=f"{_BREAM} --b 3.296",
            needs="The same, and b",
            cites=("jones1957", "fao1978:lecture 3"),
            equation=(
                (
                    r"\frac{Y}{R} = \frac{F}{K} W_\infty e^{-M (t_c - t_r)} "
                    r"S^{-Z/K} \int_0^S x^{Z/K - 1} (1 - x)^b \, dx"
                ),
                r"S = e^{-K (t_c - t_0)}",
            ),
            symbols=(
                "Fish recruit at age $t_r$, are caught from age $t_c$ on and grow towards the "
                r"weight $W_\infty$, with weight going as length to the power $b$. The integral "
                "is the incomplete beta function."
            ),
            matches="Bream, b 3.296: 230.04, 317.37, 250.26 g",
        ),
        _per_recruit(
            name="ricker-yield",
            summary="Ricker's yield per recruit, from weights at age",
            function="assessment.prediction:ricker_yield",
            file=TableFile(
                [
                    Field("age", "Age in years.", kind="age", to="ages"),
                    Field("weight", "Weight on reaching that age.", synonyms=("weight g",)),
                    Field("selection", "The age's F, as a share of the full F.", required=False),
                    Field("maturity", "The share mature.", required=False),
                ]
            ),
            example="example:bream-weights.csv --m 0.15 --tc 6 --f 0.2",
            needs="Weight at age, M",
            cites=("ricker1975:chapter 10",),
            equation=(
                r"B_{i+1} = B_i \frac{w_{i+1}}{w_i} e^{-(M + F S_i) \Delta t_i}",
                r"\frac{Y}{R} = F \sum_i S_i \frac{B_i + B_{i+1}}{2} \Delta t_i",
            ),
            symbols=(
                "One recruit's biomass is $B_i$ at age $i$, when a fish weighs $w_i$, and it "
                r"bears a share $S_i$ of $F$ for the $\Delta t_i$ years to the next age. The "
                "exponential mean of the two biomasses may replace the arithmetic one."
            ),
            matches="Bream (FAO 3, table 3c) within 1 %",
        ),
        _relative(
            name="relative-yield",
            summary="Relative Y′/R and B′/R with a selection ogive; Emax, E0.1, E0.5",
            cites=("pauly1986", "beverton1966"),
            equation=(_RELATIVE_YIELD, *_MEAN_NUMBERS),
            symbols=(
                f"{_ONE_RECRUIT} The yield $Y'/R$ is in units of the asymptotic weight, and "
                "$B'/R$ is that yield over $F$."
            ),
            matches="Beverton and Holt's closed form at a knife edge",
        ),
        _relative(
            name="spawners-per-recruit",
            summary="SPR at present F, and the F that leaves 40 % or 20 %",
            options={"maturity": Option(required=True)},
            needs="Growth, M, selection and maturity ogives",
            cites=("goodyear1993", "beverton1966", "pauly1986"),
            equation=(
                r"\text{SPR} = \frac{\sum_i m_i L_i^b \bar{N}_i(F)}{\sum_i m_i L_i^b \bar{N}_i(0)}",
                *_MEAN_NUMBERS,
            ),
            symbols=f"{_ONE_RECRUIT} The share mature is $m_i$.",
            matches="Numerical integration over age",
        ),
        Method(
            name="yield-isopleths",
            summary="Yield per recruit over F/Z and length at first capture",
            function="assessment.prediction:yield_isopleths",
            example=_BY_LENGTH,
            needs="Growth, M",
            gives="Isopleths; the best L50 at each F",
            cites=("beverton1957",),
            equation=(_RELATIVE_YIELD, *_MEAN_NUMBERS),
            symbols=(
                f"{_ONE_RECRUIT} "
                "The relative yield $Y'/R$ is worked out over a grid of $F/Z$ and the ogive's "
                "$L_{50}$."
            ),
            matches="The best L50 tends to 3 L∞ / (3 + M/K)",
        ),
    ],
)
