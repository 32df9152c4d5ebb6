% FlatZinc's arrays start at 1, so each array comes with its own indices.
predicate reducer_inverse(
  array[int] of var int: f, set of int: f_indices, array[int] of var int: g, set of int: g_indices
);

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
  reducer_inverse(f, index_set(f), g, index_set(g));
