predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  clausefolio_inverse(
    f, clausefolio_start(index_set(f)), invf, clausefolio_start(index_set(invf))
  );
