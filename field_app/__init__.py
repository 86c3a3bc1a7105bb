"""The tablet app. Its command and stored data are public; its Python modules are not."""

# Android has no package metadata to read this from. A test holds it equal to pyproject.toml's.
VERSION = "0.5.0"
