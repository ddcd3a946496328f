// A plate with a hot pipe through it. A thermal camera sees the window; the rest is behind a cover.
size = 0.06;
Point(1) = {0, 0, 0, size}; Point(2) = {2, 0, 0, size}; Point(3) = {2, 1, 0, size}; Point(4) = {0, 1, 0, size};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};

Point(5) = {0.1, 0.1, 0, size}; Point(6) = {1.2, 0.1, 0, size}; Point(7) = {1.2, 0.9, 0, size}; Point(8) = {0.1, 0.9, 0, size};
Line(5) = {5, 6}; Line(6) = {6, 7}; Line(7) = {7, 8}; Line(8) = {8, 5};

Point(9) = {1.55, 0.5, 0, size}; Point(10) = {1.7, 0.5, 0, size}; Point(11) = {1.4, 0.5, 0, size};
Circle(9) = {10, 9, 11}; Circle(10) = {11, 9, 10};

// Both surfaces use loop 2, so their meshes share its nodes.
Curve Loop(1) = {1:4}; Curve Loop(2) = {5:8}; Curve Loop(3) = {9, 10};
Plane Surface(1) = {2};
Plane Surface(2) = {1, 2, 3};

Physical Surface("window") = {1};
Physical Surface("covered") = {2};
Physical Curve("rim") = {1:4};
Physical Curve("pipe") = {9, 10};
