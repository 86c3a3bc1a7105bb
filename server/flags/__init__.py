"""Flags: the reasons to look at a centre-day before approving it."""
