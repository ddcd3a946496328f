# A part in time, with a reading at every fourth step.
problem: heat
domain: {box: {x: 12}, unit: mm, h: 2, sensors: [{name: steel, x: 4}]}
equation: {conductivity: 16, capacity: 3.9e6}
boundary:
  right: {transfer: 40, ambient: {column: air}}
time: {end: 60, steps: 12, initial: 293}
data: {file: sparse.csv, sigma: 0.05}
prior: mean
probes:
  heat_in: {flux: left}
tau: [1, 1.5]
curve: {from: 1e-5, to: 1, points: 3}
#first exclude: {tau: 1.5}
