predicate fzn_bin_packing_capa(
  array[int] of int: c, array[int] of var int: bin, array[int] of int: w
) =
  clausefolio_bin_packing_capa(c, clausefolio_start(index_set(c)), bin, w);
