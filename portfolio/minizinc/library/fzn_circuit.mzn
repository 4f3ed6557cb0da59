predicate fzn_circuit(array[int] of var int: x) =
  clausefolio_circuit(x, clausefolio_start(index_set(x)));
