% The standard decomposition is a set of implications, which hides that the result is a function.
predicate fzn_if_then_else_bool(
  array[int] of var bool: conditions, array[int] of bool: branches, var bool: result
);
