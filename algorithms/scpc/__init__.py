"""SCPC interval."""
