"""reducer beside its peers. `make bench` runs them all and rewrites docs/performance.md."""
