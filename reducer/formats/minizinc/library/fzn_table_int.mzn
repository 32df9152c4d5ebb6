% FlatZinc has only flat arrays, so the tuples follow one another.
predicate reducer_table_int(array[int] of var int: x, array[int] of int: tuples);

predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: tuples) =
  if length(x) = 0 then card(index_set_1of2(tuples)) > 0
  else reducer_table_int(x, array1d(tuples)) endif;
