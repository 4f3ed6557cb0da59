predicate fzn_minimum_arg_int(array[int] of var int: x, var int: z) =
  clausefolio_arg_min(x, clausefolio_start(index_set(x)), z);
