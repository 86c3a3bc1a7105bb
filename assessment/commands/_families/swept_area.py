from functools import partial

from assessment.commands._registry import Family, Field, Method, TableFile


def _hauls(*own: Field) -> TableFile:
    catch = Field("catch_kg", "The haul's catch.", kind="kilograms", synonyms=("catch",))
    strata = [
        Field("stratum", "The haul's stratum.", kind="text", required=False),
        Field("area_km2", "That stratum's area in km².", required=False),
    ]
    return TableFile([catch, *own, *strata], frame="hauls")


_survey = partial(
    Method,
    function="assessment.trawl:swept_area",
    gives="Distances, density, biomass with SE",
    cites=("sparre1992:chapter 13", "pauly1980b"),
)
_NET = "--headrope-m 24 --retention 0.5"


_BIOMASS = (
    r"d = \frac{C}{q w D}, \quad B = \sum_h A_h \bar{d}_h",
    r"v(B) = \sum_h \frac{A_h^2 s_h^2}{n_h}",
)
_HAULS = (
    "A haul of length $D$ and width $w$ catches $C$, a share $q$ of the fish in its path, and "
    "the densities $d$ of the $n_h$ hauls in a stratum of area $A_h$ have variance $s_h^2$."
)

FAMILY = Family(
    "Swept area",
    90,
    [
        _survey(
            name="swept-area",
            summary="Stratified trawl-survey biomass, with its variance",
            file=_hauls(
                Field("swept_km2", "The area swept in km².", required=False),
                Field("distance_km", "The haul's length, in place of that.", required=False),
            ),
            example=f"example:hauls.csv {_NET}",
            needs="Each haul's catch and swept area, strata, retention",
            equation=_BIOMASS,
            symbols=f"{_HAULS} The biomass is $B$, and $v$ is its variance.",
            matches="Saurashtra (TM 7): 48,528 t",
        ),
        _survey(
            name="swept-area-positions",
            summary="Trawl-survey biomass, with distances from the hauls' positions",
            file=_hauls(
                Field("start_lat", "Latitude at the start, in decimal degrees."),
                Field("start_lon", "Longitude at the start."),
                Field("end_lat", "Latitude at the end."),
                Field("end_lon", "Longitude at the end."),
            ),
            example=f"example:hauls.csv {_NET}",
            needs="Catches, positions, the net's width",
            equation=(
                r"D = 111.12 \sqrt{(\Delta \phi)^2 + (\Delta \lambda \cos \bar{\phi})^2}",
                *_BIOMASS,
            ),
            symbols=(
                rf"{_HAULS} $D$ is in km, from the latitudes $\phi$ and longitudes $\lambda$ of "
                "the haul's ends in degrees."
            ),
            matches="Great-circle distances",
        ),
        _survey(
            name="swept-area-speed",
            summary="Trawl-survey biomass, with distances from speed and current",
            file=_hauls(
                Field("speed_knots", "Speed through the water.", synonyms=("speed",)),
                Field("hours", "The haul's duration.", kind="hours"),
                Field("course", "The vessel's course in degrees.", required=False),
                Field("current_knots", "The current's speed.", required=False),
                Field("current_direction", "Where it flows to, in degrees.", required=False),
            ),
            example=f"example:hauls.csv {_NET}",
            needs="Catches, speed, time, the net's width",
            equation=(r"D = 1.852 t \sqrt{V^2 + U^2 + 2 V U \cos \theta}", *_BIOMASS),
            symbols=(
                f"{_HAULS} $D$ is in km, for $t$ hours at $V$ knots with a current of $U$ knots "
                r"at an angle $\theta$ to the course."
            ),
            matches="Sums of velocities",
        ),
    ],
)
