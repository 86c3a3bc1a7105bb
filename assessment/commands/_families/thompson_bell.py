from functools import partial

from assessment.commands._registry import (
    CustomFile,
    Family,
    Field,
    LengthFile,
    Method,
    Option,
    TableFile,
)

_FILES = "assessment.commands._families._stock_files"
_STEPS = "assessment.commands._families._prediction_steps"
_VPA, _STOCK = "assessment.cohort:length_vpa", "assessment.prediction:Stock.from_vpa"
_PREDICT = "assessment.prediction:thompson_bell"
_MEASURES = f"{_STEPS}:apply_measures"
_HAKE = "example:hake.csv --linf 130 --k 0.1 --m 0.28 --a 0.00001"
_SHRIMP = "example:shrimp-by-month.csv --m 3"
_REQUIRED = Option(required=True)
_FLEETS = {
    "fleets": Option(
        parse=f"{_FILES}:fleet_shares", help="Each fleet's share of F, like trawl=0.7,gillnet=0.3."
    )
}
_PRICE = "The price of a unit of weight: one, or one for each class of the VPA."
_WEIGHT = {
    "a": Option(required=True, help="The factor of weight = a × length^b."),
    "b": Option(help="The exponent of that relation, if it is not 3."),
    "price": Option(help=_PRICE),
}

_method = partial(Method, cites=("sparre1992:chapter 8", "thompson1934", "jones1984"))
_by_length = partial(
    _method,
    file=LengthFile(),
    hidden=("name", "weight"),
    options=_WEIGHT | _FLEETS,
    needs="Catch by length, growth, M, length-weight",
)
_by_age = partial(
    _method,
    file=CustomFile(
        "assessment.readers:read_stock_by_age",
        supplies=("ages", "weight", "f", "price", "maturity"),
        fields=[
            Field("age", "Age in years, or in months if headed age_months."),
            Field("weight", "A fish's mean weight at that age."),
            Field("f", "Fishing mortality, per year."),
            Field("m", "Natural mortality, per year.", required=False),
            Field("price", "The price of a unit of that weight.", required=False),
            Field("maturity", "The share mature.", required=False),
        ],
    ),
    options=_FLEETS,
    needs="F and weight by age, M",
)
_measure = partial(
    _by_length, function=(_VPA, _STOCK, _MEASURES), gives="Yield, value and biomass by year"
)


_JONES_STEP = (
    r"N_{i+1} = N_i \frac{1 / H_i - X F_i / Z_i}{H_i - X F_i / Z_i}, \quad "
    r"H_i = e^{M \Delta t_i / 2}"
)
_MEAN_NUMBERS = r"\bar{N}_i = \frac{N_i - N_{i+1}}{Z_i}, \quad Z_i = M + X F_i"
_YIELD = r"Y = X \sum_i F_i \bar{N}_i w_i, \quad B = \sum_i \bar{N}_i w_i"
_YEARLY_YIELD = r"Y_y = \sum_i \frac{F'_i}{M + F'_i} D_{i,y} w_i"
_FROM_VPA = (
    "The length VPA gives the recruits and the $F_i$ of each class, which $N_i$ fish enter and "
    r"take $\Delta t_i$ years to cross; an exact VPA makes their survival $e^{-Z_i \Delta t_i}$."
)
_AFTER = (
    "Every cohort is followed from the old steady state under the new $F'_i$, and the yield "
    "$Y_y$ of year $y$ comes from the deaths $D_{i,y}$ and the weight $w_i$ in each class."
)

FAMILY = Family(
    "Thompson and Bell",
    130,
    [
        _by_length(
            name="thompson-bell",
            summary="Yield and biomass at other levels of fishing, from a length VPA",
            function=(_VPA, _STOCK, _PREDICT),
            example=_HAKE,
            gives="Yield and biomass by X; MSY, F/Fmsy, B/Bmsy, SPR",
            equation=(_JONES_STEP, _MEAN_NUMBERS, _YIELD),
            symbols=(
                f"{_FROM_VPA} "
                r"With fishing multiplied by $X$, the mean numbers $\bar{N}_i$ and weights $w_i$ "
                "give the yield $Y$ and biomass $B$."
            ),
            matches="Hake (TM 9.2): 12,716.7 at X = 1, 6,632.9 at 2, MSY 18,827 at 0.379",
        ),
        _by_age(
            name="thompson-bell-age",
            summary="Yield and biomass at other levels of fishing, from F and weight by age",
            function=(f"{_STEPS}:stock_by_age", _PREDICT),
            example=_SHRIMP,
            gives="Yield, value and biomass by X; MSY",
            cites=("sparre1992:chapter 8", "thompson1934"),
            equation=(r"N_{i+1} = N_i e^{-Z_i \Delta t_i}", _MEAN_NUMBERS, _YIELD),
            symbols=(
                r"$N_i$ fish enter age class $i$, which lasts $\Delta t_i$ years. With fishing "
                r"multiplied by $X$, the mean numbers $\bar{N}_i$ and weights $w_i$ give the "
                "yield $Y$ and biomass $B$."
            ),
            matches="A cohort followed day by day",
        ),
        _by_length(
            name="thompson-bell-value",
            summary="The value of the catch at other levels of fishing",
            function=(_VPA, _STOCK, _PREDICT),
            options=_WEIGHT | _FLEETS | {"price": Option(help=_PRICE, required=True)},
            example=f"{_HAKE} --price 1,1,1,1.5,1.5,2,2,2.5,2.5,3,3,3,3,3",
            needs="The same as by length, and prices",
            gives="Value by X, and its maximum",
            equation=(_JONES_STEP, _MEAN_NUMBERS, r"V = X \sum_i F_i \bar{N}_i w_i p_i"),
            symbols=(
                f"{_FROM_VPA} "
                r"With fishing multiplied by $X$, the mean numbers $\bar{N}_i$, weights $w_i$ "
                "and prices $p_i$ give the value $V$."
            ),
            matches="The observed value at X = 1",
        ),
        _by_length(
            name="thompson-bell-fleets",
            summary="Several fleets on one stock, from a column of catches for each",
            function=(_VPA, f"{_STEPS}:stock_by_fleet", _PREDICT),
            hidden=(),
            example="example:two-fleets.csv --linf 60 --k 0.3 --m 0.5 --a 0.00001 --vary trawl",
            needs="Each fleet's catch by length, growth, M, length-weight",
            gives="Each fleet's yield by X",
            equation=(
                r"F_{g,i} = F_i \frac{C_{g,i}}{C_i}, \quad Z_i = M + \sum_g X_g F_{g,i}",
                r"Y_g = X_g \sum_i F_{g,i} \frac{N_i - N_{i+1}}{Z_i} w_i",
            ),
            symbols=(
                "The length VPA's $F_i$ is split by each fleet $g$'s share of the catch $C_i$, "
                "and $X_g$ multiplies the fleets that are varied. A fleet's yield $Y_g$ comes "
                "from the numbers $N_i$ that then enter each class, and their weight $w_i$."
            ),
            matches="Each fleet's observed yield at X = 1",
        ),
        _method(
            name="thompson-bell-species",
            summary="Several species and fleets together",
            function=(f"{_STEPS}:stocks_by_species", _PREDICT),
            file=TableFile(
                [
                    Field("species", "The species' name.", kind="text"),
                    Field("fleet", "The fleet.", kind="text", required=False, synonyms=("gear",)),
                    Field("length", "The class's mid-point in cm.", kind="length"),
                    Field("count", "Numbers caught in a year.", synonyms=("catch",)),
                    Field(
                        "linf", "L∞ in cm. This and the rest are needed once a species.", blank=True
                    ),
                    Field("k", "K, per year.", blank=True),
                    Field("m", "Natural mortality, per year.", blank=True),
                    Field("a", "The factor of weight = a × length^b.", blank=True),
                    Field("b", "Its exponent.", blank=True),
                    Field("price", "The price of a unit of weight.", required=False),
                    Field("maturity", "The length at maturity in cm.", required=False),
                ],
                frame="rows",
            ),
            example="example:mixed-species.csv",
            needs="Each species' catch by length and life history",
            gives="Yield, value and SPR by species and X",
            equation=(
                r"Z_{s,i} = M_s + \sum_g X_g F_{s,g,i}",
                r"Y = \sum_{s,g,i} X_g F_{s,g,i} \frac{N_{s,i} - N_{s,i+1}}{Z_{s,i}} w_{s,i}",
            ),
            symbols=(
                "Each species $s$ has its own length VPA, whose $F$ in class $i$ is split among "
                "the fleets $g$ by their catches, and $X_g$ multiplies the fleets that are "
                "varied. The yield $Y$ comes from the numbers $N$ that then enter each class, "
                "and their weight $w$."
            ),
            matches="The sum of the species alone",
        ),
        _measure(
            name="thompson-bell-mesh",
            summary="The effect of another mesh, at once and in the long term",
            options=_WEIGHT | _FLEETS | {"old_selection": _REQUIRED, "new_selection": _REQUIRED},
            example=f"{_HAKE} --old-selection 15,20 --new-selection 24,32",
            cites=("sparre1992:chapter 8", "jones1984"),
            equation=(r"F'_i = F_i \frac{S'_i}{S_i}", _YEARLY_YIELD),
            symbols=(
                "$S_i$ and $S'_i$ are the shares of class $i$ that the old and new meshes "
                f"retain. {_AFTER}"
            ),
            matches="Its long run equals that of a stock built with the new mesh from the start",
        ),
        _by_age(
            name="thompson-bell-closed-season",
            summary="The effect of a closed season, from F and weight by age",
            function=(f"{_STEPS}:stock_by_age", _MEASURES),
            example=f"{_SHRIMP} --closed-months 6,7,8 --recruitment-month 6 --years 3",
            gives="Yield, value and biomass by year",
            cites=("sparre1992:chapter 8",),
            equation=(r"F'_i = o_i F_i", _YEARLY_YIELD),
            symbols=(
                "Fishing is open for a share $o_i$ of the time that fish spend in age class "
                f"$i$. {_AFTER}"
            ),
            matches="F set to zero at the closed ages",
        ),
        _measure(
            name="thompson-bell-transition",
            summary="The years after a change of effort, mesh or season",
            example=f"{_HAKE} --effort-factor 0.6",
            cites=("sparre1992:chapter 8", "jones1984"),
            equation=(r"F'_i = X o_i F_i \frac{S'_i}{S_i}", _YEARLY_YIELD),
            symbols=(
                "Effort is multiplied by $X$, class $i$ is open to fishing for a share $o_i$ of "
                f"its time, and its selection changes from $S_i$ to $S'_i$. {_AFTER}"
            ),
            matches="Cohorts simulated year by year",
        ),
    ],
)
