# How hot is a pipe behind a cover, and how much heat does it give? See docs/tutorial.md.
name: plate
domain:
  mesh: plate.msh
  unit: mm
  observed: window
equation: {conductivity: 15}
data:
  file: camera.csv
  sigma: 0.05
probes:
  near_side: {at: {x: 140, y: 50}}
  far_side: {at: {x: 170, y: 50}}
  heat: {flux: pipe}
