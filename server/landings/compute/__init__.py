"""From the survey's records to stored estimates."""
