"""The constraints of a model. Each says what it means in `holds`, written apart from any solver."""
