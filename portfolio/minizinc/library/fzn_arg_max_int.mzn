predicate fzn_maximum_arg_int(array[int] of var int: x, var int: z) =
  clausefolio_arg_max(x, clausefolio_start(index_set(x)), z);
