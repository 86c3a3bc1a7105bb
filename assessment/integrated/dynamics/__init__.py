"""The equations of the population."""
