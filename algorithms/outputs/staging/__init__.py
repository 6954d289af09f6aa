"""All-or-nothing outputs: each is drafted out of the way, and all are put in place together at the end of the run.

`transaction` picks a `Stage` for each destination and drives them. The stages are `files`, `containers` (a table in an
SQLite file), `postgres`, and in `simple` memory layers, appended rows and whatever cannot be drafted.

A run replaces only what was there when it began. `changes` notices what others have saved since, and `locks` keeps two
runs from putting the same file in place at once.
"""
