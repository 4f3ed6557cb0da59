"""Which learned clauses travel between workers, and in what form."""
