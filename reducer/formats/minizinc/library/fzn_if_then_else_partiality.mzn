include "fzn_if_then_else_var_bool.mzn";

% The whole is defined if the chosen branch is.
predicate fzn_if_then_else_partiality(
  array[int] of var bool: conditions, array[int] of var bool: defined, var bool: result
) = fzn_if_then_else_var_bool(conditions, defined, result);
