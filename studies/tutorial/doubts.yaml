# The tutorial's readings under three rules, with and without smoothness. The sigma is too small on purpose. See docs/trust.md.
name: doubts
domain: {mesh: plate.msh, unit: mm, observed: window}
equation: {conductivity: 15}
data: {file: camera.csv, sigma: 0.04}
prior: mean
rule: [morozov, fixed, leave-one-out]
epsilon: 1e-10
smoothness: [0, 0.3]
exclude: [{rule: [morozov, fixed], smoothness: 0.3}]
probes:
  near_side: {at: {x: 140, y: 50}}
  far_side: {at: {x: 170, y: 50}}
  heat: {flux: pipe}
