"""The yearly bulletin: `tables` works out its figures, `sections` words them, `files` writes it."""
