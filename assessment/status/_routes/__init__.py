"""The ways to a status, and the choice among them."""
