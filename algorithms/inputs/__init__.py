"""From layers to arrays, shapes and neighbours."""
