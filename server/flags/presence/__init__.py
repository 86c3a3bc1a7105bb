"""Evidence that a visit took place: when its day was entered, and where the tablet was."""
