from functools import partial

from assessment.commands._registry import Family, Field, Method, TableFile

_FIT = "assessment.recruitment:stock_recruitment"
_REPLACEMENT = "assessment.recruitment:replacement_equilibrium"
_FIELDS = [
    Field("stock", "The spawning stock.", synonyms=("eggs", "ssb", "spawners", "spawning biomass")),
    Field("recruits", "The recruits that it produced.", synonyms=("recruitment",)),
]
_fitted = partial(
    Method,
    function=_FIT,
    file=TableFile(_FIELDS),
    example="example:stock-recruits.csv",
    needs="Spawning stock and recruits",
    gives="Slope at the origin, most recruits",
)
_equilibrium = partial(
    _fitted,
    needs="The same, and stock per recruit",
    gives="Equilibrium stock and recruits",
)


_REPLACES_ITSELF = r"R(S^*) = \frac{S^*}{\phi}"
_FITTED_ON_LOGS = (
    r"The spawning stock $S$ gives $R$ recruits, with the slope $\alpha$ at the origin."
)

FAMILY = Family(
    "Stock and recruitment",
    180,
    [
        _fitted(
            name="ricker-recruitment",
            summary="Ricker's dome of recruits against stock",
            fixed={"model": "ricker"},
            cites=("ricker1954", "beverton1957", "fao1978:lecture 9"),
            equation=(r"R = \alpha S e^{-S / S_k}",),
            symbols=(
                f"{_FITTED_ON_LOGS} Recruits are most at the stock $S_k$, and the fit is by "
                r"least squares on $\ln R$."
            ),
            matches="FAO 9, table 1",
        ),
        _fitted(
            name="beverton-holt-recruitment",
            summary="Beverton and Holt's curve, rising to a limit",
            fixed={"model": "beverton-holt"},
            cites=("beverton1957", "ricker1954", "fao1978:lecture 9"),
            equation=(r"R = \frac{\alpha S}{1 + S / S_k}",),
            symbols=(
                f"{_FITTED_ON_LOGS} Recruits reach half their limit at the stock $S_k$, and the "
                r"fit is by least squares on $\ln R$."
            ),
            matches="FAO 9, table 2",
        ),
        _fitted(
            name="flat-topped-recruitment",
            summary="Recruits in proportion to stock, then constant",
            fixed={"model": "flat-topped"},
            cites=("fao1978:lecture 9", "ricker1954", "beverton1957"),
            equation=(r"R = \alpha \min(S, S_k)",),
            symbols=(
                f"{_FITTED_ON_LOGS} Recruits level off at the stock $S_k$, and the fit is by "
                r"least squares on $\ln R$."
            ),
            matches="Recovers a simulated curve",
        ),
        _equilibrium(
            name="replacement-equilibrium",
            summary="Where the replacement line crosses a fitted curve",
            function=(_FIT, _REPLACEMENT),
            example="example:stock-recruits.csv --stock-per-recruit 0.6",
            cites=("fao1978:lecture 9", "ricker1954", "beverton1957"),
            equation=(
                _REPLACES_ITSELF,
                (
                    r"S^*_{\text{Ricker}} = S_k \ln(\alpha \phi), \quad "
                    r"S^*_{\text{Beverton-Holt}} = S_k (\alpha \phi - 1)"
                ),
            ),
            symbols=(
                r"Each recruit adds $\phi$ to the spawning stock, and the fitted curve of "
                r"recruits $R$ has the slope $\alpha$ at the origin and the scale $S_k$. The "
                r"stock $S^*$ replaces itself; it is $S_k \alpha \phi$ for the flat-topped "
                r"curve, and zero for any curve unless $\alpha \phi$ exceeds 1."
            ),
            matches="Generations iterated to a steady state",
        ),
        _equilibrium(
            name="replacement-from-points",
            summary="Where the replacement line crosses a curve given as points",
            function=_REPLACEMENT,
            file=TableFile(_FIELDS, frame="curve"),
            example="example:egg-recruits.csv --stock-per-recruit 2810",
            cites=("fao1978:lecture 9",),
            equation=(_REPLACES_ITSELF,),
            symbols=(
                r"Each recruit adds $\phi$ to the spawning stock, and the curve of recruits $R$ "
                "joins the given points by straight lines. The equilibrium $S^*$ is the largest "
                "stock at which it crosses the replacement line."
            ),
            matches="FAO 9, table 4: 16.5 million eggs, 5,900 recruits",
        ),
    ],
)
