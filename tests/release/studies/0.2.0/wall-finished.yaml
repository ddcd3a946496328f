# A part in time, with a reading at each step.
problem: heat
domain: {box: {x: 12}, unit: mm, h: 2, sensors: [{name: steel, x: 4}]}
equation: {conductivity: 16, capacity: 3.9e6}
boundary:
  right: {transfer: 40, ambient: {column: air}}
time: {end: 60, steps: 12, initial: 293}
data: {file: logger.csv, sigma: 0.05}
prior: mean
probes:
  heat_in: {flux: left}
curve: {from: 1e-5, to: 1, points: 3}
