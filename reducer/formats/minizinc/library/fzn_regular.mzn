include "reducer_regular.mzn";

predicate fzn_regular(
  array[int] of var int: word, int: states, int: letters, array[int, int] of int: next,
  int: start, set of int: accepting
) = reducer_regular(word, 1..letters, array1d(next), start, accepting);
