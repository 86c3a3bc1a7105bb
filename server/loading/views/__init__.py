"""The pages that load a file."""
