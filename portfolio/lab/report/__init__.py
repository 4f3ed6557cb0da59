"""The page, and the figures for papers."""
