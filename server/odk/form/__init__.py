"""The XLSForm of a centre-day, and its lists."""
