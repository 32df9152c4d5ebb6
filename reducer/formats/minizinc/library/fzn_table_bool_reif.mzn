predicate reducer_table_bool_reif(array[int] of var bool: x, array[int] of bool: tuples, var bool: holds);

predicate fzn_table_bool_reif(array[int] of var bool: x, array[int, int] of bool: tuples, var bool: holds) =
  if length(x) = 0 then holds = (card(index_set_1of2(tuples)) > 0)
  else reducer_table_bool_reif(x, array1d(tuples), holds) endif;
