"""Checks and conversions of the arguments that methods take."""
