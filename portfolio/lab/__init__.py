"""Experiments: `compare` plans, runs and stores them, and `report` draws what they show."""
