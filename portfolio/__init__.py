"""Runs workers side by side and faces the user."""
