"""The hunt: a stream of formulas with known counts, and the shrinking of those that a counter fails on."""
