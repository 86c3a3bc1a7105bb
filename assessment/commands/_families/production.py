from functools import partial

from assessment.commands._registry import CustomFile, Family, Field, Method, Option, TableFile

_EQUILIBRIUM = "assessment.production:equilibrium_production"
_DYNAMIC = "assessment.production:dynamic_production"
_YEAR = Field("year", "The year.", required=False, to="years")
CATCH = Field("catch", "The year's catch in weight.", synonyms=("yield", "landings"))
_BY_SPECIES = [Field("year", "The year."), Field("species", "The species.", kind="text"), CATCH]
CATCH_AND_EFFORT = TableFile([_YEAR, CATCH, Field("effort", "The year's standardised effort.")])
SERIES_FIELDS = [
    _YEAR,
    CATCH,
    Field(
        "index",
        "Catch per effort, or a survey. Any header with index, cpue or survey is one.",
        required=False,
        synonyms=("cpue",),
    ),
    Field("effort", "Standardised effort, in place of the index.", required=False),
]
CATCH_RATE_FIELDS = [
    Field("year", "The year. A date, or a month like 2024-01, is also accepted.", "integer"),
    Field(
        "catch", "The catch, zero if none.", synonyms=("landings", "landings kg", "weight", "kg")
    ),
    Field(
        "effort",
        "Trips, hours or days.",
        required=False,
        synonyms=("trips", "hours", "days", "hours fished"),
    ),
    Field("gear", "The gear or fleet.", "text", required=False, synonyms=("fleet",)),
    Field("zone", "Where it fished.", "text", required=False, synonyms=("area",)),
    Field("month", "The month or season.", "text", required=False, synonyms=("season", "quarter")),
]
_FILES = "assessment.commands._families._series_files"
_SERIES = CustomFile(
    f"{_FILES}:read_catch_and_indices", ("years", "catch", "index", "effort"), SERIES_FIELDS
)


_SCHAEFER_LINE = r"\frac{C}{f} = a + b f"
_SCHAEFER_TOP = r"\text{MSY} = -\frac{a^2}{4b}, \quad f_{\text{MSY}} = -\frac{a}{2b}"
_INDEX = r"I_t = q B_t e^{\varepsilon_t}"
_REGRESSED = "$C$ is a year's catch and $f$ its effort. The line is fitted by least squares."
_FITTED_TO_INDEX = (
    "The biomass $B_t$ starts year $t$, $C_t$ is the catch, $r$ is the rate of increase, and "
    "here $K$ is the carrying capacity. The fit is by least squares of the log errors "
    r"$\varepsilon_t$ in the index $I_t$, whose catchability is $q$."
)

_in_equilibrium = partial(
    Method,
    function=_EQUILIBRIUM,
    file=CATCH_AND_EFFORT,
    example="example:catch-effort.csv",
    needs="Yearly catch and effort",
    gives="MSY and its effort",
)
_through_time = partial(
    Method,
    function=_DYNAMIC,
    file=_SERIES,
    example="example:catch-effort.csv",
    needs="Yearly catch, and an index or effort",
    gives="r, K, MSY, B/Bmsy, F/Fmsy",
    cites=("polacheck1993", "pella1969"),
    symbols=_FITTED_TO_INDEX,
    matches="Recovers a simulated stock",
)

FAMILY = Family(
    "Surplus production",
    150,
    [
        _in_equilibrium(
            name="schaefer",
            summary="Schaefer's model in equilibrium",
            fixed={"model": "schaefer"},
            hidden=("shape",),
            cites=("schaefer1954", "gulland1961", "pella1969", "fox1970"),
            equation=(_SCHAEFER_LINE, _SCHAEFER_TOP),
            symbols=_REGRESSED,
            matches="Java trawl (TropFishR): MSY 66.02 at effort 1,241.2",
        ),
        _in_equilibrium(
            name="fox",
            summary="Fox's model in equilibrium",
            fixed={"model": "fox"},
            hidden=("shape",),
            cites=("fox1970", "schaefer1954", "gulland1961", "pella1969"),
            equation=(
                r"\ln \frac{C}{f} = a + b f",
                r"\text{MSY} = -\frac{e^{a - 1}}{b}, \quad f_{\text{MSY}} = -\frac{1}{b}",
            ),
            symbols=_REGRESSED,
            matches="Java trawl (TropFishR): MSY 60.94 at effort 1,273.7",
        ),
        _in_equilibrium(
            name="pella-tomlinson",
            summary="Pella and Tomlinson's model in equilibrium",
            fixed={"model": "pella-tomlinson"},
            example="example:catch-effort.csv --average-years 4",
            cites=("pella1969", "schaefer1954", "gulland1961", "fox1970"),
            equation=(
                (
                    r"\frac{C}{f} = \frac{\text{MSY}}{f_{\text{MSY}}} "
                    r"\left(n - (n - 1) \frac{f}{f_{\text{MSY}}}\right)^{1/(n-1)}"
                ),
            ),
            symbols=(
                "$C$ is a year's catch, $f$ is its effort, and the shape $n$ is 2 for "
                "Schaefer's curve and tends to 1 for Fox's. MSY, its effort and $n$, unless "
                "given, are fitted by least squares on the log of catch per effort."
            ),
            matches="Recovers a known curve",
        ),
        _in_equilibrium(
            name="gulland-averaged-effort",
            summary="An equilibrium model, with effort averaged over past years (Gulland)",
            options={"average_years": Option(required=True)},
            example="example:catch-effort.csv --average-years 4",
            cites=("gulland1961", "schaefer1954", "pella1969", "fox1970"),
            equation=(
                (
                    r"\bar{f}_t = \frac{1}{k} \sum_{j=0}^{k-1} f_{t-j}, \quad "
                    r"\frac{C_t}{f_t} = a + b \bar{f}_t"
                ),
                _SCHAEFER_TOP,
            ),
            symbols=(
                "The catch $C_t$ per effort $f_t$ of year $t$ is regressed on the mean effort "
                "of the $k$ years up to it. Schaefer's line is shown; Fox's and Pella and "
                "Tomlinson's curves take the same mean."
            ),
            matches="Recovers a curve that lags effort",
        ),
        _through_time(
            name="schaefer-dynamic",
            summary="Schaefer's model fitted through time",
            fixed={"model": "schaefer"},
            hidden=("shape",),
            equation=(
                r"B_{t+1} = B_t + r B_t \left(1 - \frac{B_t}{K}\right) - C_t",
                _INDEX,
                r"\text{MSY} = \frac{r K}{4}, \quad B_{\text{MSY}} = \frac{K}{2}",
            ),
            matches="Abalone (Haddon): r 0.3894, K 9,130.6, B1 3,385.8, MSY 888.9",
        ),
        _through_time(
            name="fox-dynamic",
            summary="Fox's model fitted through time",
            fixed={"model": "fox"},
            hidden=("shape",),
            equation=(
                r"B_{t+1} = B_t + r B_t \ln \frac{K}{B_t} - C_t",
                _INDEX,
                r"\text{MSY} = \frac{r K}{e}, \quad B_{\text{MSY}} = \frac{K}{e}",
            ),
        ),
        _through_time(
            name="pella-tomlinson-dynamic",
            summary="Pella and Tomlinson's model fitted through time",
            fixed={"model": "pella-tomlinson"},
            equation=(
                (
                    r"B_{t+1} = B_t + \frac{r}{n - 1} B_t "
                    r"\left(1 - \left(\frac{B_t}{K}\right)^{n - 1}\right) - C_t"
                ),
                _INDEX,
                (
                    r"\text{MSY} = \frac{r}{n} B_{\text{MSY}}, \quad "
                    r"B_{\text{MSY}} = K n^{-1 / (n - 1)}"
                ),
            ),
            symbols=(
                "The biomass $B_t$ starts year $t$, $C_t$ is the catch, $r$ is the rate of "
                "increase, $n$ is the shape, and here $K$ is the carrying capacity. The fit is "
                r"by least squares of the log errors $\varepsilon_t$ in the index $I_t$, whose "
                "catchability is $q$."
            ),
        ),
        _through_time(
            name="kobe",
            summary="The Kobe plot of B/Bmsy and F/Fmsy, from a model fitted through time",
            function=(_DYNAMIC, "assessment.production:kobe"),
            gives="Each year's quadrant",
            cites=("kobe2007", "polacheck1993", "pella1969"),
            equation=(
                r"x_t = \frac{B_t}{B_{\text{MSY}}}, \quad y_t = \frac{F_t}{F_{\text{MSY}}}",
                r"F_t = \frac{C_t}{B_t}",
            ),
            symbols=(
                "$C_t$ is the catch of year $t$, and the biomass $B_t$ and the values at MSY "
                "come from a production model fitted through time. The stock is overfished "
                "where $x_t$ is below 1, and there is overfishing where $y_t$ is above 1."
            ),
        ),
        Method(
            name="summed-production",
            summary="Production summed over species, from their biomass and catches",
            function="assessment.production:summed_production",
            file=TableFile(
                [
                    *_BY_SPECIES,
                    Field("biomass", "The biomass at the year's start, in the same unit."),
                    Field(
                        "delta",
                        "What a unit of catch would weigh by the year's end.",
                        required=False,
                    ),
                ],
                frame="data",
            ),
            example="example:species-by-year.csv",
            needs="Yearly catch and biomass by species",
            gives="MSY and Bmsy of the sum",
            cites=("quinn1999", "cmfri2016:section 12.1"),
            equation=(
                r"P_t = B_{t+1} - B_t + \sum_s \delta_s C_{s,t}",
                (
                    r"\hat{P}_t = r \bar{B}_t \left(1 - \frac{\bar{B}_t}{K}\right), \quad "
                    r"\bar{B}_t = \frac{B_t + B_{t+1}}{2}"
                ),
            ),
            symbols=(
                "$B_t$ is the biomass of all species $s$ at the start of year $t$, and a unit "
                r"of their catch $C$ would have weighed $\delta$ by its end. The production "
                "$P_t$ is fitted by least squares, by default with Schaefer's curve of rate $r$ "
                "and carrying capacity $K$."
            ),
            matches="Recovers a known curve",
        ),
        Method(
            name="summed-equilibrium",
            summary="Catches summed over species, against one fleet's effort",
            function="assessment.production:summed_equilibrium",
            file=TableFile(
                [*_BY_SPECIES, Field("effort", "The fleet's whole effort.")], frame="data"
            ),
            example="example:species-by-year.csv",
            needs="Yearly catch by species, effort",
            gives="MSY of the sum, and its effort",
            cites=("fao1978:lecture 8",),
            equation=(r"\frac{\sum_s C_s}{f} = a + b f", _SCHAEFER_TOP),
            symbols=(
                "$C_s$ is a year's catch of species $s$, and $f$ is the fleet's effort. "
                "Schaefer's line, the default, is fitted by least squares."
            ),
            matches="The sum of two parabolas",
        ),
        Method(
            name="graham-schaefer",
            summary="Schaefer's model in continuous time, driven by effort",
            function="assessment.production:graham_schaefer",
            file=CATCH_AND_EFFORT,
            example="example:catch-effort.csv",
            needs="Yearly catch and effort",
            gives="r, K, q, MSY, B/Bmsy, F/Fmsy",
            cites=("cmfri2016:chapter 10", "prager1994"),
            equation=(
                r"\frac{dB}{dt} = (r - q f_t) B - \frac{r}{K} B^2",
                r"\hat{C}_t = q f_t \bar{B}_t, \quad \text{MSY} = \frac{r K}{4}",
            ),
            symbols=(
                r"The effort $f_t$ is constant within year $t$, whose mean biomass $\bar{B}_t$ "
                "is integrated exactly. The rate $r$, carrying capacity $K$, catchability $q$ "
                "and first biomass are fitted by least squares on the log of the catch $C_t$."
            ),
            matches="Gives back r, K and q from its equations, integrated numerically",
        ),
        Method(
            name="mean-biomass-production",
            summary="Production from the changes in mean biomass",
            function="assessment.production:mean_biomass_production",
            file=TableFile(
                [_YEAR, CATCH, Field("biomass", "The year's mean.", synonyms=("mean biomass",))]
            ),
            example="example:mean-biomass.csv",
            needs="Yearly catch and mean biomass",
            gives="r, K, MSY",
            cites=("schaefer1954", "fao1978:lecture 8"),
            equation=(
                r"P_t = \frac{\bar{B}_{t+1} - \bar{B}_{t-1}}{2} + C_t",
                (
                    r"\frac{P_t}{\bar{B}_t} = r - \frac{r}{K} \bar{B}_t, \quad "
                    r"\text{MSY} = \frac{r K}{4}"
                ),
            ),
            symbols=(
                r"Year $t$ has the mean biomass $\bar{B}_t$, catch $C_t$ and production $P_t$. A "
                "least-squares line gives the rate $r$ and carrying capacity $K$; for Fox's "
                r"model it is fitted against $\ln \bar{B}_t$."
            ),
            matches="Closed form",
        ),
        Method(
            name="state-space-production",
            summary="Production with process and observation error, and several indices",
            function="assessment.production:state_space_production",
            file=_SERIES,
            example="example:catch-effort.csv --model schaefer",
            needs="Yearly catch, and indices or effort",
            gives="MSY, B/Bmsy, F/Fmsy, both errors",
            cites=("pedersen2017", "winker2018", "meyer1999"),
            equation=(
                r"P_t = \frac{r}{n - 1} B_t \left(1 - \left(\frac{B_t}{K}\right)^{n - 1}\right)",
                r"B_{t+1} = (B_t + P_t - C_t) e^{\eta_t}",
                _INDEX,
            ),
            symbols=(
                "The biomass $B_t$ gains the production $P_t$, of rate $r$, shape $n$ and "
                "carrying capacity $K$, and loses the catch $C_t$; each index $I_t$ has its own "
                r"catchability $q$. The errors $\eta_t$ and $\varepsilon_t$ are normal, an "
                "extended Kalman filter gives the likelihood, and the figures are drawn from "
                "the posterior by BlackJAX (Hamiltonian Monte Carlo, with independence jumps). "
                "It runs until `r_hat` is at most 1.02, `ess` is at least 400, and the Monte "
                "Carlo error of each main 95 % limit is at most 4 %. It "
                "warns if 1,600 steps of its 96 chains do not reach that."
            ),
            matches="Albacore: MSY within the interval of SPiCT; simulated stocks",
        ),
        Method(
            name="cmsy",
            summary="MSY from catches alone (catch-only), or with an index",
            function="assessment.production:cmsy",
            file=CustomFile(
                f"{_FILES}:read_catches",
                ("years", "catch", "index"),
                [
                    *SERIES_FIELDS[:3],
                    Field("quarter", "Or month: catches are then summed by year.", required=False),
                ],
            ),
            example=(
                "example:mean-biomass.csv --resilience high --start-depletion 0.8,1 "
                "--end-depletion 0.2,0.6"
            ),
            needs="Yearly catch; beliefs about r and depletion",
            gives="MSY, r, K, depletion, and how much is the prior's",
            cites=("froese2017",),
            equation=(
                r"P_t = r B_t \left(1 - \frac{B_t}{K}\right) \min\left(1, \frac{4 B_t}{K}\right)",
                (
                    r"B_{t+1} = B_t + P_t e^{\eta_t} - C_t e^{\varepsilon_t}, \quad "
                    r"\text{MSY} = \frac{r K}{4}"
                ),
            ),
            symbols=(
                "The rate $r$, carrying capacity $K$ and first biomass $B$ are drawn from the "
                r"priors, with normal errors $\eta_t$ and $\varepsilon_t$ in the production "
                "$P_t$ and catch $C_t$, and the stocks that survive and end as believed are "
                "kept. With an index, the state-space model is fitted under the same priors."
            ),
            matches="Flounder: MSY within 5 % of CMSY",
        ),
        Method(
            name="standardise-cpue",
            summary="A yearly index and standard effort from catch rates, by a GLM",
            function="assessment.production:standardise_cpue",
            file=CustomFile(f"{_FILES}:read_catch_rates", ("records",), CATCH_RATE_FIELDS),
            example="example:catch-rates.csv",
            needs="Catch and effort by year, gear, zone and month",
            gives="Index and standard effort by year, fishing power",
            cites=("maunder2004", "shono2008"),
            equation=(
                (
                    r"\ln \hat{C} = \ln f + \alpha_{\text{year}} + \beta_{\text{gear}} "
                    r"+ \gamma_{\text{zone}} + \delta_{\text{month}}"
                ),
                r"I_y \propto e^{\alpha_y}, \quad f_y = \frac{C_y}{I_y}",
            ),
            symbols=(
                "Each record's catch $C$ for its effort $f$ is fitted by a Tweedie GLM of power "
                "1.5. The index $I_y$ is the main gear's catch rate in year $y$, averaged over "
                "zones and months, and $f_y$ is the standard effort."
            ),
            matches="Simulated fleets whose make-up changes",
        ),
    ],
)
