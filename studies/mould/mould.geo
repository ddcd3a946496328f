// A steel block of 120 by 80 by 50 mm, with a cavity in its top and a water channel below that.
//   gmsh -3 mould.geo -o mould.msh
SetFactory("OpenCASCADE");
DefineConstant[size = 8];
Box(1) = {0, 0, 0, 120, 80, 50};
Box(2) = {30, 20, 38, 60, 40, 12};
Cylinder(3) = {0, 40, 14, 120, 0, 0, 7};
BooleanDifference(4) = {Volume{1}; Delete;}{Volume{2, 3}; Delete;};

cavity() = Surface In BoundingBox{29, 19, 37, 91, 61, 51};
channel() = Surface In BoundingBox{-1, 32, 6, 121, 48, 22};
sides() = Abs(Boundary{Volume{4};});
sides() -= cavity();
sides() -= channel();
Physical Volume("steel") = {4};
Physical Surface("cavity") = {cavity()};
Physical Surface("channel") = {channel()};
Physical Surface("sides") = {sides()};
Mesh.CharacteristicLengthMax = size;
Mesh.MinimumCirclePoints = 12;
