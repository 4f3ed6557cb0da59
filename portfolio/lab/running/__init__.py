"""Runs solvers under limits, here or on a cluster, and checks what they print."""
