"""What the samples and the fits must pass, and the warnings that follow."""
