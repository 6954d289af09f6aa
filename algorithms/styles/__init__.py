"""Renderers and legends."""
