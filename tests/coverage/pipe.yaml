# A twin experiment of docs/trust.md. CoverageTests holds the page to its results.
domain: {mesh: ../../studies/tutorial/plate.msh, unit: mm, observed: window}
equation: {conductivity: 15}
solution:
  - 293.15 - 10*log(hypot(x - 155, y - 50)/200)
  - 293.15 - 10*log(hypot(x - 160, y - 50)/200)
noise: {sigma: 0.05, replicates: 20}
formulation: [inputs, mixed]
tau: 1.1
prior: mean
probes: {heat: {flux: pipe}, hidden: {at: {x: 170, y: 50}}}
