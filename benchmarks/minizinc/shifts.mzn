% n days of day shifts (1), night shifts (2) and rest (3): at most three working days in a row, rest after
% each night, and at most n div 3 days of rest.
include "regular.mzn";
int: n;
array[1..n] of var 1..3: shift;
constraint regular(shift, 4, 3, [| 2, 4, 1 | 3, 4, 1 | 4, 4, 1 | 0, 0, 1 |], 1, 1..4);
constraint sum(day in 1..n)(shift[day] = 3) <= n div 3;
solve satisfy;
