"""The tails of sums with unequal weights, for which it also matters which neighbour gets which value.

With φⱼ the transform of the histogram of wⱼ·y, drawing with replacement gives the product Πφⱼ. Drawing without it takes
out the draws in which two neighbours get the same feature. `pairs` does that to first order, which is enough on all but
small maps, and `partitions` does it in full for a few neighbours. `reading` turns either's histogram into tails.
`arrangements` lists every draw where there are few, and `route` chooses among them all.

`rounding` puts the weighted terms on grids, and `table` holds the transforms that sums share.
"""
