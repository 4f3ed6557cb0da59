include "clausefolio.mzn";

predicate array_var_int_element2d_nonshifted(
  var int: row, var int: column, array[int, int] of var int: x, var int: result
) =
  if is_fixed(row) then
    array_var_int_element_nonshifted(column, x[fix(row), ..], result)
  elseif is_fixed(column) then
    array_var_int_element_nonshifted(row, x[.., fix(column)], result)
  else
    clausefolio_element2d(row, column, index_set_1of2(x), index_set_2of2(x), array1d(x), result)
  endif;

% The other types take one index into the rows laid end to end.
function var int: clausefolio_cell(var int: row, var int: column, set of int: rows, set of int: columns) =
  (row - min(rows)) * card(columns) + column - min(columns) + 1;

predicate array_var_bool_element2d_nonshifted(
  var int: row, var int: column, array[int, int] of var bool: x, var bool: result
) =
  clausefolio_element2d(row, column, index_set_1of2(x), index_set_2of2(x), array1d(x), result);

predicate array_var_float_element2d_nonshifted(
  var int: row, var int: column, array[int, int] of var float: x, var float: result
) =
  array_var_float_element(
    clausefolio_cell(row, column, index_set_1of2(x), index_set_2of2(x)), array1d(x), result
  );

predicate array_var_set_element2d_nonshifted(
  var int: row, var int: column, array[int, int] of var set of int: x, var set of int: result
) =
  array_var_set_element(
    clausefolio_cell(row, column, index_set_1of2(x), index_set_2of2(x)), array1d(x), result
  );
