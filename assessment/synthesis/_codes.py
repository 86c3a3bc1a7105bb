"""Stock Synthesis' codes and units."""

from collections.abc import Callable

# A fleet's type.
CATCH_FLEET, BYCATCH_FLEET, SURVEY = 1, 2, 3
# The unit of a catch, and of an index.
BIOMASS = 1
CATCH_IN_NUMBERS = 2
INDEX_IN_NUMBERS, SPAWNING_BIOMASS = 0, 30
# An index's errors.
LOGNORMAL, NORMAL = 0, -1
# A length sample's sex, and its part of the catch.
UNSEXED, FEMALES, MALES, BOTH_SEXES = 0, 1, 2, 3
WHOLE_CATCH, DISCARDED, RETAINED = 0, 1, 2

EQUILIBRIUM_YEAR = -999
END_OF_LIST = -9999
# Catches are in tonnes or in thousands of fish.
THOUSAND = 1000

FLEET_COLUMNS = ["type", "timing", "area", "catch_unit", "catch_multiplier", "name"]
INDEX_KIND_COLUMNS = ["fleet", "unit", "error", "sd_report"]
CATCH_COLUMNS = ["year", "season", "fleet", "catch", "se"]
INDEX_COLUMNS = ["year", "month", "fleet", "value", "se"]
SAMPLE_COLUMNS = ["year", "month", "fleet", "sex", "part", "size"]

# Hears of what is left out or assumed.
Note = Callable[[str], object]
