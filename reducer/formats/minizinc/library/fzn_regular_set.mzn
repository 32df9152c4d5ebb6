include "reducer_regular.mzn";

predicate fzn_regular_set(
  array[int] of var int: word, int: states, set of int: letters, array[int, int] of int: next,
  int: start, set of int: accepting
) = reducer_regular(word, letters, array1d(next), start, accepting);

% The standard library's deprecated `regular_set` calls this form.
predicate fzn_regular(
  array[int] of var int: word, int: states, set of int: letters, array[int, int] of int: next,
  int: start, set of int: accepting
) = fzn_regular_set(word, states, letters, next, start, accepting);
