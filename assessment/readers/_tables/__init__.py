"""Finding a table in a grid: its header, its columns and its rows of data."""
