"""Length classes, ogives and raised counts."""
