"""The files of a landings survey."""
