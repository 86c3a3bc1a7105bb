"""A fishery's records, arranged on the model's time steps and length classes."""
