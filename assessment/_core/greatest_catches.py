"""Catches too large to be true, by which a wrong column or unit shows. All are in kg."""

# FAO gives the world's capture fisheries as about 90 million t a year, and no country's as over 20.
WORLD_YEAR_KG = 120e9
COUNTRY_YEAR_KG = 20e9
# Well above the hold of the largest trawler, and the best day of the busiest port.
TRIP_KG = 20e6
CENTRE_DAY_KG = 200e6
