"""Analytic LISA and Raster LISA."""
