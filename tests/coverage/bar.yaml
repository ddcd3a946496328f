# A twin experiment of docs/trust.md. CoverageTests holds the page to its results.
domain:
  box: {x: 100, y: 30}
  unit: mm
  h: 2.5
  sensors: [{x: 10, y: 22}, {x: 25, y: 22}, {x: 40, y: 22}, {x: 55, y: 22}, {x: 65, y: 22}, {x: 75, y: 22}, {x: 90, y: 22}, {x: 50, y: 10}]
equation: {conductivity: 45}
boundary: {left+right: {flux: 0}, bottom: {transfer: 2000, ambient: 293}}
truth: {boundary: {top: {flux: ["2e4 + 1e5*exp(-((x - 65)/15)^2)", "2e4 + 2e5*(1 + sign(3 - abs(x - 47)))"]}}}
noise: {sigma: 0.2, replicates: 20}
formulation: [inputs, mixed]
prior: mean
probes: {heat: {flux: top}, hidden: {max: top}}
