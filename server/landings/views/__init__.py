"""The admin's pages of estimates, releases, checks and tokens."""
