"""From the rates that lengths alone give to SPR and a class, for a stock in a steady state."""
