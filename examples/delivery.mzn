% A baker's van leaves the bakery, calls at every shop once and comes back. Each shop must be
% reached before it opens. Which round is the shortest?
include "circuit.mzn";

enum Place;
Place: bakery = min(Place);
array[Place, Place] of int: minutes;
array[Place] of int: opens;  % minutes after the van leaves

array[Place] of var Place: next;
array[Place] of var 0..max(opens): arrival;
var int: total = sum(p in Place)(minutes[p, next[p]]);

constraint circuit(next);
constraint arrival[bakery] = 0;
constraint forall(p in Place)(
  arrival[p] <= opens[p] /\
  (next[p] != bakery -> arrival[next[p]] = arrival[p] + minutes[p, next[p]])
);

solve :: int_search(next, first_fail, indomain_min) minimize total;

function string: round_from(Place: p) =
  let { Place: q = fix(next[p]) } in "\(p) > " ++ if q = bakery then "\(q)" else round_from(q) endif;

output ["\(total) minutes: ", round_from(bakery), "\n"];
