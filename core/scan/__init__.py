"""Kulldorff's scan statistics, over space and over space and time."""
