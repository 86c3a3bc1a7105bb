"""Each kind of data, with its likelihood and residuals."""
