% `next` has a row for each state from 1, and in it the next state for each letter. State 0 rejects.
predicate reducer_regular(
  array[int] of var int: word, set of int: letters, array[int] of int: next, int: start, set of int: accepting
);

predicate reducer_regular_reif(
  array[int] of var int: word, set of int: letters, array[int] of int: next, int: start, set of int: accepting,
  var bool: holds
);
