"""Finding the posterior, and judging how far it can be trusted."""
