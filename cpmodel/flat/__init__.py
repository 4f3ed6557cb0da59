"""The flat model: numbered variables under a small kernel of constraints. Engines see only this."""
