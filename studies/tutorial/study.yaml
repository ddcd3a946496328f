# How hot is a pipe behind a cover? See docs/tutorial.md.
name: plate
domain:
  mesh: plate.msh
  unit: mm
  observed: window
data:
  file: camera.csv
  sigma: 0.05
tau: 1.1
prior: mean
probes:
  near_side: {at: {x: 140, y: 50}}
  far_side: {at: {x: 170, y: 50}}
