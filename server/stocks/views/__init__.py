"""The pages of stocks and their runs."""
