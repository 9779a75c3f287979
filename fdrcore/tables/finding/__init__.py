"""Tables to tests: which cells are p-values."""
