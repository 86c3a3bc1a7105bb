"""Adding, renaming and merging zones, centres and species. Released figures never move."""
