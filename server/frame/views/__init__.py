"""The pages that change the frame."""
