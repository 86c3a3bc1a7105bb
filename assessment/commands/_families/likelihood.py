from assessment._core.life_history import FAMILIES
from assessment.commands._registry import CustomFile, Family, Field, LengthFile, Method, Option

_FILES = "assessment.commands._fishery_files"

FAMILY = Family(
    "Whole models of a stock",
    200,
    [
        Method(
            name="likelihood",
            summary="Growth, Z and selection from one fit to every month's lengths",
            function="assessment.likelihood:likelihood_fit",
            file=LengthFile(dated=True),
            example="example:monthly-lengths.csv --m 1.4 --bootstrap 20",
            needs="Dated length samples; M or a temperature if known",
            gives="L∞, K, C, Z, L50 and recruitment pulses, with intervals",
            cites=("fournier1990",),
            equation=(
                r"p_{t,l} \propto S_l \sum_a R_{t-a} N_a P(l \mid a)",
                (
                    r"\min \left(2 \sum_t n_t \sum_l o_{t,l} \ln "
                    r"\frac{o_{t,l}}{p_{t,l}} + \text{penalties}\right)"
                ),
            ),
            symbols=(
                "Of the $R_{t-a}$ fish born $a$ years before month $t$, a share $N_a$ survives, "
                "spread by growth over the length classes $l$ as $P$ and selected by $S_l$. The "
                "expected shares $p$ are fitted to the observed $o$ in samples of effective "
                "size $n_t$, with penalties for the priors and for random effects of year "
                "class, spawning time and month."
            ),
            matches="Simulated stocks: see docs/assessment.md",
            hidden=("progress",),
        ),
        Method(
            name="integrated",
            summary="Biomass, recruits, F by gear and SPR for each year, from one model",
            function="assessment.integrated:integrated_fit",
            file=CustomFile(
                f"{_FILES}:read_lengths_by_gear",
                supplies=["lengths"],
                fields=[
                    Field("date", "The sample's date, or its year."),
                    Field("gear", "As in the landings.", required=False),
                    Field("boat", "The sample's name within its date.", required=False),
                    Field("length", "Length in cm: a class, its mid-point, or one fish's length."),
                    Field("count", "Fish in the class.", required=False),
                ],
            ),
            options={
                "landings": Option(read=f"{_FILES}:read_landings"),
                "index": Option(read=f"{_FILES}:read_index"),
                "selection": Option(
                    parse=f"{_FILES}:selection",
                    help=f"GEAR={'|'.join(FAMILIES)}; several are parted by commas.",
                    repeats=True,
                ),
                "selection_change": Option(
                    parse=f"{_FILES}:selection_change",
                    help="GEAR=YEAR, the first year of a gear's new selectivity. May be repeated.",
                    repeats=True,
                ),
            },
            example="example:fishery-lengths.csv --landings example:fishery-landings.csv "
            "--maturity-length 22 --m 1.5",
            needs="Lengths and landings for three years or more; maturity; M if known",
            gives="SPR, depletion, biomass, recruits and F by year, with intervals",
            cites=("methot2013",),
            equation=(
                (
                    r"N_{a+1,j,t+1} = N_{a,j,t} "
                    r"\exp\left(-\left(M_{a,j} + \sum_g F_{g,t} S_{g,a,j}\right) \Delta t\right)"
                ),
                (
                    r"\max \left(\ell_{\text{lengths}} + \ell_{\text{landings}} "
                    r"+ \ell_{\text{index}} + \ell_{\text{priors}}\right)"
                ),
            ),
            symbols=(
                "The numbers $N$ of age $a$ and growth type $j$ pass through time steps $t$ of "
                r"length $\Delta t$, fished by each gear $g$ with selection $S$. The fit "
                r"maximises the sum of the log densities $\ell$: a mixture of multinomials for "
                "each boat's lengths, Student's t for the log landings and index, and normal "
                "priors."
            ),
            matches="Simulated fisheries and Stock Synthesis: see docs/integrated.md",
            hidden=("progress", "other_data"),
        ),
    ],
)
