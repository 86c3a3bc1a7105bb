"""Landings that were published as totals, as yearbooks print them."""
