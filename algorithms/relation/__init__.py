"""Constant-I resampling and Local relationship."""
