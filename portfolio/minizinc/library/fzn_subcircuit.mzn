predicate fzn_subcircuit(array[int] of var int: x) =
  clausefolio_subcircuit(x, clausefolio_start(index_set(x)));
