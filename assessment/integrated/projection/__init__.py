"""The fitted stock in the future."""
