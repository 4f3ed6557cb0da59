predicate fzn_maximum_arg_bool(array[int] of var bool: x, var int: z) =
  clausefolio_arg_max(x, clausefolio_start(index_set(x)), z);
