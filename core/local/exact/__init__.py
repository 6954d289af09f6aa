"""The tails of conditional permutation tests, without permutations. The method is our own (methods/exact.md).

A local statistic is a weighted sum of `terms`, one drawn for each neighbour without replacement. The feature under test
is the sum's *owner*, its neighbours are the sum's *members*, and the features that can be drawn make up the *urn*.

`tails` sends each sum to `equal` or to `weighted`, by its weights. Both round the terms to the cells of a grid, and
count sums of cells by Fourier `transforms`. Both return `Tails`, which carry an estimate of their own error. On large
layers, `anchors` and `distances` spare Geary the work of an urn for each feature.
"""
