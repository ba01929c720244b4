% Trust is graded and transitive, and everybody fully trusts somebody who is honest to degree 0.6.
% Does it follow that Ann trusts, to degree 0.6, a person who trusts her back? It does not:
%
%   gdprove examples/finite-countermodel.gd --engine finite
%
% prints the tables of a small world where the premises are 1 and the goal is not.

forall x y z. trusts(x, y) & trusts(y, z) -> trusts(x, z)
forall x. trusts(x, adviser(x)) & (0.6 -> honest(adviser(x)))
|- 0.6 -> (exists y. trusts(ann, y) & trusts(y, ann))
