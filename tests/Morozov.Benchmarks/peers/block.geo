// A die of 200 x 100 x 60 mm, in metres, with a channel of radius 22 mm through it. `size` is in millimetres.
SetFactory("OpenCASCADE");
If (!Exists(size)) size = 3.7; EndIf
Mesh.MeshSizeMax = size;
Mesh.ScalingFactor = 1e-3;

Rectangle(1) = {0, 0, 0, 200, 100};
Disk(2) = {140, 50, 0, 22};
section() = BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;};

// Extrude lists the top, the volume, and then the walls.
made() = Extrude{0, 0, 60}{Surface{section(0)};};
channel() = Surface In BoundingBox{117, 27, -1, 163, 73, 61};
rest() = Surface{:};
rest() -= {made(0), channel()};

Physical Volume("metal") = {made(1)};
Physical Surface("bore") = {channel()};
Physical Surface("lid") = {made(0)};
Physical Surface("sides") = {rest()};
