"""What a problem is: variables, constraints, file formats and the flat model. No solving."""
