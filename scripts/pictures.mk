.PHONY: pictures

pictures: build ## Draw the pictures of the manual again
	node dist/gdprove.js -e 'p | (p -> q) | ~q' --least --show svg --output docs/pictures/countermodel.svg
	node dist/gdprove.js -e 'p | (p -> q) | ~q' --engine graph --show svg --output docs/pictures/graph.svg
