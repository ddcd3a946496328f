// A wall of two layers, drawn from right to left.
Point(1) = {3, 0, 0, 0.5}; Point(2) = {1, 0, 0, 0.5}; Point(3) = {0, 0, 0, 0.5};
Line(1) = {1, 2}; Line(2) = {2, 3};
Physical Curve("brick", 1) = {1}; Physical Curve("plaster", 2) = {2};
Physical Point("outside", 11) = {1}; Physical Point("inside", 12) = {3};
