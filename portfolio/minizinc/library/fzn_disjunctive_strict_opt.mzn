include "fzn_cumulative_opt.mzn";
include "fzn_disjunctive_strict_opt_decomp.mzn";

% The resource is implied by the pairs, and sees when many tasks do not fit together.
predicate fzn_disjunctive_strict_opt(array[int] of var opt int: s, array[int] of var int: d) =
  fzn_disjunctive_strict_opt_decomp(s, d) /\
  fzn_cumulative_opt(s, d, array1d(index_set(s), [1 | t in s]), 1);
