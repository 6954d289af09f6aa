"""The explorer: a local test's scatter plot beside its map.

`stored` reads a result back from a layer's fields, `plot` draws it, `recolouring` restyles the layer, `neighbours`
finds the neighbours again, and `panel` ties them to each other and to the map.
"""
