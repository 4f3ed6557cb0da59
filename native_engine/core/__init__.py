"""Domains, the trail, clauses and the propagation loop."""
