"""Fisheries: advice across the stocks of a set of zones, and measures tried on stored draws."""

# Of each stock, for "What if?". The report itself uses all that a run has.
WHAT_IF_DRAWS = 50
