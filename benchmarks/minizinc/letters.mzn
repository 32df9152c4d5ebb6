% DONALD + GERALD = ROBERT, in base n.
include "all_different.mzn";
int: n;
enum Letter = {D, O, N, A, L, G, E, R, B, T};
array[Letter] of var 0..n - 1: digit;
function var int: number(array[int] of Letter: word) = sum(i in 1..6)(pow(n, 6 - i) * digit[word[i]]);
constraint all_different(digit);
constraint number([D, O, N, A, L, D]) + number([G, E, R, A, L, D]) = number([R, O, B, E, R, T]);
solve satisfy;
