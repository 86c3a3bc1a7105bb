"""ODK Collect as a second way into the one intake: the form, its routes and its exports."""
