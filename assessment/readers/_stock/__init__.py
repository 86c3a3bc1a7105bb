"""The files of one stock's assessment, other than its lengths."""
