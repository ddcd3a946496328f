#!/bin/sh
# Remakes the meshes in this folder with Gmsh, FreeFEM, meshio, VTK, h5py, netCDF4 and the MED library.
set -eu
cd "$(dirname "$0")"

save() {
  name=$1 format=$2
  shift 2
  gmsh -v 1 -2 plate.geo -format "$format" -o "$name" "$@"
}

for version in 22 41; do
  save "plate-$version.msh" "msh$version"
  save "plate-$version-binary.msh" "msh$version" -bin
  save "plate-$version-parametric.msh" "msh$version" -save_parametric
  save "plate-$version-parametric-binary.msh" "msh$version" -save_parametric -bin
  save "plate-$version-partitioned.msh" "msh$version" -part 3 -part_ghosts
  save "plate-$version-save-all.msh" "msh$version" -save_all
  save "plate-$version-untagged.msh" "msh$version" -setnumber untagged 1
done
save plate-41-partitioned-binary.msh msh41 -part 3 -part_ghosts -bin
save plate.mesh mesh -string 'Mesh.SaveElementTagType = 2;'
save plate-untagged.mesh mesh -setnumber untagged 1
save refused-40.msh msh40

for form in 22.msh:msh22 41.msh:msh41 medit.mesh:mesh; do
  save "plate-curved-${form%:*}" "${form#*:}" -order 2 -clscale 4
  save "plate-quadrilaterals-${form%:*}" "${form#*:}" -string 'Mesh.RecombineAll = 1;' -clscale 4
  gmsh -v 1 -3 tetrahedron.geo -format "${form#*:}" -o "refused-solid-${form%:*}"
done
gmsh -v 1 -2 tetrahedron.geo -o refused-surface.msh

for version in 22 41; do
  gmsh -v 1 -3 block.geo -format "msh$version" -o "block-$version.msh"
  gmsh -v 1 -3 block.geo -format "msh$version" -o "block-$version-binary.msh" -bin
  gmsh -v 1 -1 wall.geo -format "msh$version" -o "wall-$version.msh"
done
gmsh -v 1 -3 block.geo -o block.mesh -string 'Mesh.SaveElementTagType = 2;'
gmsh -v 1 -3 tetrahedron.geo -o tetrahedron-curved.msh -order 2
gmsh -v 1 -1 plate.geo -format msh22 -o refused-outline-22.msh -clscale 4
gmsh -v 1 -1 plate.geo -format msh41 -o refused-outline-41.msh -clscale 4

for format in inp unv vtk; do
  gmsh -v 1 -3 block.geo -o "block-gmsh.$format"
  save "plate-gmsh.$format" "$format"
done
python3 convert.py

for name in hex-layers wedge-layers pyramids tet10; do
  gmsh -v 1 -3 "$name.geo"
done
gmsh -v 1 -2 quads.geo
for name in hex-layers.inp tet10.inp tet10.unv; do
  gmsh -v 1 -3 "${name%.*}.geo" -o "$name"
done
python3 cells.py

FreeFem++-nw -v 0 disc.edp
rm -f disc-freefem.mesh.gmsh
