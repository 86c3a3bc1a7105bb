"""What several families of methods share. Nothing here is public."""
