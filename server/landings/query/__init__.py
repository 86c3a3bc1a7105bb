"""Reading stored estimates, with their totals and caveats."""
