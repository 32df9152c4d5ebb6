% The standard decomposition is a set of implications, which hides that the result is a function.
predicate fzn_if_then_else_int(
  array[int] of var bool: conditions, array[int] of int: branches, var int: result
);
