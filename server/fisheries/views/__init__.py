"""Pages for fisheries, their reports and "What if?"."""
