predicate fzn_minimum_arg_bool(array[int] of var bool: x, var int: z) =
  clausefolio_arg_min(x, clausefolio_start(index_set(x)), z);
