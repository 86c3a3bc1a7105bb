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
            source="After Fournier et al. 1990",
            matches="Simulated stocks: see [assessment.md](assessment.md)",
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
                    Field("boat", "Tells one sample of a date from another.", required=False),
                    Field("length", "Length in cm: a class, its mid-point, or one fish's length."),
                    Field("count", "Fish in the class.", required=False),
                ],
            ),
            options={
                "landings": Option(read="assessment.readers:read_stock_landings"),
                "index": Option(read="assessment.readers:read_index"),
                "selection": Option(
                    parse=f"{_FILES}:selection",
                    help="GEAR=logistic, GEAR=bell or GEAR=dome; several are parted by commas.",
                    repeats=True,
                ),
            },
            example="example:fishery-lengths.csv --landings example:fishery-landings.csv "
            "--maturity-length 22 --m 1.5",
            needs="Lengths and landings for three years or more; maturity; M if known",
            gives="SPR, depletion, biomass, recruits and F by year, with intervals",
            source="Integrated analysis, as in Stock Synthesis",
            matches="Simulated fisheries and Stock Synthesis: see [integrated.md](integrated.md)",
            hidden=("progress",),
        ),
    ],
)
