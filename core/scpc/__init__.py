"""Müller and Watson's spatial correlation principal components (SCPC) intervals.

`interval.py` gives the order of the work. A site is a location that the correlation model sees: one observation, or
all those of one cluster. The symbols are those of methods/scpc.md.
"""
