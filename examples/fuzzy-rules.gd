% A fuzzy rule base. `0.7 -> A` says that A holds at least to degree 0.7.
% Roads that lie downstream of heavy rain flood, and a route is as risky as the worst road on it.
%
%   gdprove examples/fuzzy-rules.gd            proves that the school run is risky to degree 0.6
%
% With 0.7 in the goal it prints a countermodel instead.

forall x y z. drains(x, y) & drains(y, z) -> drains(x, z)
forall x y. rain(x) & drains(x, y) & low(y) -> flooded(y)
forall r. (exists x. on(x, r) & flooded(x)) -> risky(r)

0.9 -> rain(hills)
0.8 -> drains(hills, meadow)
0.6 -> drains(meadow, ford)
0.7 -> low(ford)
on(ford, school_run)

|- 0.6 -> risky(school_run)
