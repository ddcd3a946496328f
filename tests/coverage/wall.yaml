# A twin experiment of docs/trust.md. CoverageTests holds the page to its results.
problem: heat
domain: {box: {x: 12}, unit: mm, h: 0.5, sensors: [{x: 4}]}
equation: {conductivity: 16, capacity: 3.9e6}
boundary: {right: {transfer: 40, ambient: 293}}
time: {end: 300, steps: 150, initial: 293}
truth: {boundary: {left: {flux: ["3e4*exp(-((t - 100)/25)^2)", "1.5e4*(1 + sign(20 - abs(t - 100)))"]}}}
noise: {sigma: 0.05, replicates: 20}
formulation: [inputs, mixed]
prior: mean
probes: {heat: {flux: left}, hidden: {at: {x: 0}}}
