"""Differential testing: random solvers must agree with an oracle on random models."""
