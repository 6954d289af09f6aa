"""The explorer: a local test's scatter plot beside its map.

- `stored` reads a result back from a layer, and `guessing` works out the settings of one that was saved without them.
- `view` classes it at a level and with a correction. Its one legend serves the plot, the map and the counts.
- `plot` and `drawing` show it, `recolouring` restyles the layer, and `run_outlines` hides outlines that no longer hold.
- `neighbours` finds the neighbours again, and `panel` ties all these to each other and to the map.
"""
