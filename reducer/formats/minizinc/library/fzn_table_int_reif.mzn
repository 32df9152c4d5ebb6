predicate reducer_table_int_reif(array[int] of var int: x, array[int] of int: tuples, var bool: holds);

predicate fzn_table_int_reif(array[int] of var int: x, array[int, int] of int: tuples, var bool: holds) =
  if length(x) = 0 then holds = (card(index_set_1of2(tuples)) > 0)
  else reducer_table_int_reif(x, array1d(tuples), holds) endif;
