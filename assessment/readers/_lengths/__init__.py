"""Files of fish lengths, in every layout."""
