"""The `clausefolio` command."""
