% These constraints hold always. They only carry the model's declared variables into the FlatZinc, with a name
% for each. `occurs` is empty unless the variables are optional, and `labels` unless their values are an enum's.
% `is_printed` says that MiniZinc's default output has them.
predicate reducer_declared_int(
  array[int] of string: names, array[int] of var int: values, array[int] of var bool: occurs,
  array[int] of string: labels, bool: is_printed
);
predicate reducer_declared_bool(
  array[int] of string: names, array[int] of var bool: values, array[int] of var bool: occurs,
  array[int] of string: labels, bool: is_printed
);
predicate reducer_declared_set(
  array[int] of string: names, array[int] of var set of int: values, array[int] of var bool: occurs,
  array[int] of string: labels, bool: is_printed
);
predicate reducer_declared_float(string: name);

% These tell a variable from a parameter by the type of an empty array, so that no parameter is evaluated.
test reducer_is_var(array[int] of var opt $T: empty) = true;
test reducer_is_var(array[int] of opt $T: empty) = false;
test reducer_is_var(array[int] of var set of int: empty) = true;
test reducer_is_var(array[int] of set of int: empty) = false;

% Were the choice made by value instead, every variable would be missed.
constraint assert(
  reducer_is_var([let { var 0..1: x } in x | i in 1..0]),
  "reducer cannot tell variables from parameters with this version of MiniZinc"
);
