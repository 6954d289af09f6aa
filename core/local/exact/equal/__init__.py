"""The tails of sums with equal weights, for which only the set of neighbours matters.

`counting` lists the sets on small maps. Otherwise `grid` rounds the terms and has `subset_sums` count them, `refine`
chooses each grid's fineness, and `outliers` handles values that no grid can hold.
"""
