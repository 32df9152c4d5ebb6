predicate reducer_inverse_reif(
  array[int] of var int: f, set of int: f_indices, array[int] of var int: g, set of int: g_indices,
  var bool: holds
);

predicate fzn_inverse_reif(array[int] of var int: f, array[int] of var int: g, var bool: holds) =
  reducer_inverse_reif(f, index_set(f), g, index_set(g), holds);
