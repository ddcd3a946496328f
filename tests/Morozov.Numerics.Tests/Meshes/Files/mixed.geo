// A bar that is a hexahedron, 20 x 10 x 10, with a tip of pyramids and tetrahedra, 15 long, and a heel that is a wedge, 5 long.
DefineConstant[tip = 1];
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 20, 10, 10};
Box(2) = {20, 0, 0, 15, 10, 10};
Point(101) = {0, 0, 0}; Point(102) = {0, 10, 0}; Point(103) = {-5, 0, 0};
Line(101) = {101, 102}; Line(102) = {102, 103}; Line(103) = {103, 101};
Curve Loop(101) = {101, 102, 103}; Plane Surface(101) = {101};
Extrude {0, 0, 10} {Surface{101};}
BooleanFragments {Volume{:}; Delete;} {}
Transfinite Curve{:} = 2;
quadrilaterals[] = Abs(Boundary{Volume{1, 3};});
Transfinite Surface{quadrilaterals[]};
Recombine Surface{quadrilaterals[]};
Transfinite Volume{1, 3};
Physical Volume("bar") = {1};
If (tip)
  Physical Volume("tip") = {2};
EndIf
Physical Volume("heel") = {3};
Physical Surface("floor") = Surface In BoundingBox{-6, -1, -0.1, 21 + 15 * tip, 11, 0.1};
Physical Surface("wall") = Surface In BoundingBox{-6, -0.1, -1, 21 + 15 * tip, 0.1, 11};
