"""What management options would do to an assessed stock."""
