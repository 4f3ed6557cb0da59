% The task is a copy of the one option that occurs, which says more than spanning them all.
predicate fzn_alternative(
  var opt int: s0, var int: d0, array[int] of var opt int: s, array[int] of var int: d
) =
  sum(t in s)(occurs(t)) = occurs(s0) /\
  (absent(s0) -> d0 = 0) /\
  forall(i in index_set(s))(occurs(s[i]) -> deopt(s0) = deopt(s[i]) /\ d0 = d[i]) /\
  if is_fixed(d) then d0 in array2set(fix(d)) union {0} endif;
