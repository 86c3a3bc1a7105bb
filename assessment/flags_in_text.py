"""The library's messages name flags of the command line, always in brackets."""

import re


def without_flags(text: str) -> str:
    """For readers who have no command line."""
    return re.sub(r" \([^()]*--[^()]*\)", "", text)
