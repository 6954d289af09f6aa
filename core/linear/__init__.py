"""The right-hand side of a linear model, which the residual test, SCPC and the cluster scan share."""
