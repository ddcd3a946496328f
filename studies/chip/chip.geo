// A silicon die of 10 by 10 by 0.7 mm, with four blocks that make heat and a lid that is cooled.
//   gmsh -3 chip.geo -format msh22 -o chip.msh
SetFactory("OpenCASCADE");
DefineConstant[size = 1];
Box(1) = {1, 6, 0, 3, 3, 0.7};
Box(2) = {6, 6, 0, 3, 3, 0.7};
Box(3) = {1, 1, 0, 5, 3, 0.7};
Box(4) = {7, 1, 0, 2, 3, 0.7};
Box(5) = {0, 0, 0, 10, 10, 0.7};
BooleanFragments{Volume{1:5}; Delete;}{}

lid() = Surface In BoundingBox{-1, -1, 0.6, 11, 11, 0.8};
board() = Abs(CombinedBoundary{Volume{1:5};});
board() -= lid();
Physical Volume("core1") = {1};
Physical Volume("core2") = {2};
Physical Volume("graphics") = {3};
Physical Volume("memory") = {4};
Physical Volume("idle") = {5};
Physical Surface("lid") = {lid()};
Physical Surface("board") = {board()};
Mesh.CharacteristicLengthMax = size;
