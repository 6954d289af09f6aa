"""Joining marked places into numbered clusters, with their outlines and totals."""
