"""The rules of a centre-day, which the tablet and the server share."""
