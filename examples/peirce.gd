% Peirce's law holds classically, but not in Gödel logic.
((p -> q) -> p) -> p
