% A theorem of gw, gwc and k. In gk, gkc and s5g it fails, but only in infinite models.
% Run with: gdprove --logic gk --show text examples/modal/unwitnessed.gd
box ~~p -> ~~box p
