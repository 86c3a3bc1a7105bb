"""Totals that were published before Catchbook."""
