"""Neighbour graph."""
