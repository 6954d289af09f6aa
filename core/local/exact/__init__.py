"""Conditional permutation tails without permutations.

A local statistic is a weighted sum of `terms`, one drawn for each neighbour without replacement. `tails` sends each
feature's sum to `equal` or to `weighted`, by its weights. Both round the terms to cells, and count sums of cells by
Fourier `transforms`. Both return `Tails`, which carry an estimate of their own error. `anchors` and `distances` spare
Geary the work of an urn per feature on large layers.
"""
