"""Statistics that several families of methods share."""
