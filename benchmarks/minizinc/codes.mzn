% Numbers of n digits in which every three in a row are a multiple of 3 or of 7.
include "table.mzn";
int: n;
array[1..n] of var 0..9: digit;
array[int] of int: multiples = [k | k in 0..999 where k mod 3 = 0 \/ k mod 7 = 0];
array[int, int] of int: allowed =
  array2d(index_set(multiples), 1..3, [k div place mod 10 | k in multiples, place in [100, 10, 1]]);
constraint forall(i in 1..n - 2)(table([digit[i], digit[i + 1], digit[i + 2]], allowed));
solve satisfy;
