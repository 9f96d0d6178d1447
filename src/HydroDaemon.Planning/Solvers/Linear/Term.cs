// A term is a column of a program with its coefficient. It is a tuple, so that a row can be written much as on paper:
// load − 50·on ≤ 0 is AddAtMost([(load, 1), (on, -50)], 0).
global using Term = (int Column, double Value);
