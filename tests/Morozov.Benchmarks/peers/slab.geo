// The part of tests/general/kelvin, 120 x 50 mm: steel with a window in it, joined to brass along a slanted seam.
// `size` is in millimetres, and `unit` is the length of a millimetre in the mesh.
If (!Exists(size)) size = 1.3; EndIf
If (!Exists(unit)) unit = 1e-3; EndIf
Mesh.ScalingFactor = unit;

// Six corners of the outline, and four of the window.
x() = {0, 70, 120, 120, 80, 0, 10, 55, 55, 10};
y() = {0, 0, 0, 50, 50, 50, 10, 10, 40, 40};
next() = {2, 3, 4, 5, 6, 1, 8, 9, 10, 7};
For k In {1:10}
  Point(k) = {x(k - 1), y(k - 1), 0, size};
EndFor
For k In {1:10}
  Line(k) = {k, next(k - 1)};
EndFor
seam = 11;
Line(seam) = {2, 5};

Curve Loop(1) = {5, 6, 1, seam};
Curve Loop(2) = {7:10};
Curve Loop(3) = {2:4, -seam};
Plane Surface(1) = {1, 2};
Plane Surface(2) = {2};
Plane Surface(3) = {3};

Physical Surface("steel") = {1};
Physical Surface("window") = {2};
Physical Surface("brass") = {3};
Physical Curve("floor") = {1, 2};
Physical Curve("hot") = {3};
Physical Curve("lid") = {4, 5};
Physical Curve("cold") = {6};
