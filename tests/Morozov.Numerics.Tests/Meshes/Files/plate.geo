// A plate with a hole and an inlaid patch. make.sh saves its mesh in every form that the tests read.
size = 0.4;
Point(1) = {0, 0, 0, size}; Point(2) = {2, 0, 0, size}; Point(3) = {2, 1, 0, size}; Point(4) = {0, 1, 0, size};
Point(5) = {0.3, 0.25, 0, size}; Point(6) = {0.9, 0.25, 0, size}; Point(7) = {0.9, 0.75, 0, size}; Point(8) = {0.3, 0.75, 0, size};
Point(9) = {1.3, 0.3, 0, size}; Point(10) = {1.7, 0.3, 0, size}; Point(11) = {1.5, 0.7, 0, size};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {5, 6}; Line(6) = {6, 7}; Line(7) = {7, 8}; Line(8) = {8, 5};
Line(9) = {9, 10}; Line(10) = {10, 11}; Line(11) = {11, 9};
Curve Loop(1) = {1:4}; Curve Loop(2) = {5:8}; Curve Loop(3) = {9:11};
Plane Surface(1) = {1, 2, 3};

// The patch is clockwise, and a stray line bounds nothing.
Curve Loop(4) = {-8, -7, -6, -5};
Plane Surface(2) = {4};
Point(12) = {3, 3, 1, size}; Point(13) = {4, 3, 1, size};
Line(12) = {12, 13};

// Tags recur across dimensions, and elements are in several groups. Medit keeps only an element's first group.
If (!Exists(untagged))
  Physical Surface("steel", 10) = {1};
  Physical Surface("sensor patch", 20) = {2};
  Physical Surface("plate", 30) = {1, 2};
  Physical Curve("bottom", 10) = {1};
  Physical Curve("rim", 20) = {1, -2, 3, 4};
  Physical Curve("seam", 40) = {5:8};
  Physical Point("origin", 10) = {1};
EndIf
