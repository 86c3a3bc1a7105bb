"""Adding, renaming and merging places, gears and species. Released figures never move."""
