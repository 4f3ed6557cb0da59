"""Which runs a campaign consists of."""
