"""The speed of isostat, by itself and beside its peers. `benches/run` runs it."""
