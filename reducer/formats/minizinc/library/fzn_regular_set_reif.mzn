include "reducer_regular.mzn";

predicate fzn_regular_set_reif(
  array[int] of var int: word, int: states, set of int: letters, array[int, int] of int: next,
  int: start, set of int: accepting, var bool: holds
) = reducer_regular_reif(word, letters, array1d(next), start, accepting, holds);
