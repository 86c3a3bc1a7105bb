from assessment.commands._registry import CustomFile, Family, Field, Method

_FILES = "assessment.commands._families._table_files"

VALUE_FIELDS = [
    Field(
        "value", "The observations. A lone column of numbers may have any header.", required=False
    ),
    Field("count", "How often each was seen.", required=False, synonyms=("frequency", "f")),
]
REGRESSION_FIELDS = [
    Field("y", "The variable to explain. Of two unnamed columns, the second.", required=False),
    Field(
        "x",
        "The variable that explains y. Any further column is used too, unless --column names x.",
        required=False,
    ),
]

FAMILY = Family(
    "Descriptive statistics",
    5,
    [
        Method(
            name="describe",
            summary="Averages, spread and the frequency table of one variable",
            function="assessment.descriptive:describe",
            file=CustomFile(f"{_FILES}:read_values", ("value", "count"), VALUE_FIELDS),
            example="example:single-fish.csv --column value=length",
            needs="Values, or values and counts",
            gives="Means, median, mode, SD, CV, quartiles, skewness",
            cites=("cmfri2016:chapter 2",),
            equation=(
                (
                    r"\bar{x} = \frac{\sum n_i x_i}{n}, \quad "
                    r"s^2 = \frac{\sum n_i (x_i - \bar{x})^2}{n - 1}"
                ),
                r"\text{CV} = \frac{100 s}{\bar{x}}, \quad \text{skewness} = \frac{m_3}{m_2^{3/2}}",
            ),
            symbols=(
                "The value $x_i$ was seen $n_i$ times among $n$ observations, and $s$ is the "
                "standard deviation. The moments $m_2$ and $m_3$ are the mean square and mean "
                r"cube of $x - \bar{x}$."
            ),
            matches="TM 2: geometric mean 34.545, harmonic mean 33.018; SciPy",
        ),
        Method(
            name="regression",
            summary="Correlation, and regression on one variable or several",
            function="assessment.descriptive:regression",
            file=CustomFile(f"{_FILES}:read_x_and_y", ("x", "y"), REGRESSION_FIELDS),
            example="example:length-at-age.csv --predict 4",
            needs="y, and one or more x",
            gives="Coefficients, r, R², predictions, with intervals",
            cites=("cmfri2016:chapter 2",),
            equation=(
                r"y = a + b_1 x_1 + \dots + b_p x_p",
                r"r = \frac{\text{cov}(x, y)}{s_x s_y}",
            ),
            symbols=(
                "The intercept $a$ and the slopes $b$ are fitted by least squares. Pearson's "
                "correlation $r$, the covariance over the two standard deviations $s$, is given "
                "when there is only one $x$."
            ),
            matches="Anscombe's first set: 3.00 + 0.500 x, r 0.816; SciPy",
        ),
    ],
)
