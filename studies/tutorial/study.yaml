# How warm is the covered part of a plate? See docs/tutorial.md.
name: plate
domain:
  mesh: plate.msh
  observed: window
data:
  file: camera.csv
  sigma: 0.05
tau: 1.1
