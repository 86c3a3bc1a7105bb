"""The report of a whole fishery."""
