"""The right-hand side of a linear model, which the residual test and SCPC share."""
