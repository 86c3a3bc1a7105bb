"""The manuals' analyses, run beside whichever route gave the status. They change no verdict.

`analyses` runs them in order from one `Basis`. `caveats` says where an assumption fails, and
`comparison` sets the methods side by side.
"""
