% The sets of n items that weigh at most half of all.
int: n;
array[1..n] of int: weight = [10 + i * i mod 37 | i in 1..n];
var set of 1..n: packed;
constraint sum(i in 1..n)(weight[i] * (i in packed)) <= sum(weight) div 2;
solve satisfy;
