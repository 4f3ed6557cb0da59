"""One propagator to a file. Each explains its own changes, and only when asked."""
