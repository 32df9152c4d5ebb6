% FlatZinc has only flat arrays, so the tuples follow one another.
predicate reducer_table_bool(array[int] of var bool: x, array[int] of bool: tuples);

predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: tuples) =
  if length(x) = 0 then card(index_set_1of2(tuples)) > 0
  else reducer_table_bool(x, array1d(tuples)) endif;
