% A theorem whose quantifiers cannot all be moved to the front: if everything is at most as cheap as some bound q,
% and whenever all things are good something is cheap, then "all things are good" is bounded by q too.
%
%   gdprove examples/non-prenex.gd --engine hyperres
%
% `(forall x. good(x)) -> A` is weaker than `exists x. good(x) -> A`, because an infimum need not be attained, and
% `A -> (exists y. cheap(y))` is weaker than `exists y. A -> cheap(y)`. The translation never shifts a quantifier.

((forall x. good(x)) -> (exists y. cheap(y))) & (forall y. cheap(y) -> q) -> ((forall x. good(x)) -> q)
