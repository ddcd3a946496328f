// A 4 by 2 by 1 block of two metals, which meet at x = 3.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 3, 2, 1}; Box(2) = {3, 0, 0, 1, 2, 1};
BooleanFragments{Volume{1, 2}; Delete;}{}
Physical Volume("steel", 1) = {1}; Physical Volume("brass", 2) = {2};
Physical Surface("lid", 11) = Surface In BoundingBox{-1, -1, 0.9, 5, 3, 2};
Physical Surface("hot", 12) = Surface In BoundingBox{3.9, -1, -1, 5, 3, 2};
Mesh.MeshSizeMin = 1.5;
