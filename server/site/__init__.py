"""The admin site and the frame that every page is built on."""
