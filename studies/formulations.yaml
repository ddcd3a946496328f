# Which formulation, and which rule, finds the heat that enters a wall?
# A twin experiment: one thermocouple sits 4 mm behind a face that takes a known pulse, and each scenario sees the same noise draws.
# Compare each probe's error with its band. The paper's method has no evidence, and here no optimum of leave-one-out.
#
#   morozov run studies/formulations.yaml
#   morozov plot formulations --y heat_in_error --out formulations.svg

name: formulations
problem: heat
domain:
  box: {x: 12}
  unit: mm
  h: 0.5
  sensors: [{x: 4}]
equation: {conductivity: 16, capacity: 3.9e6}
boundary:
  right: {transfer: 40, ambient: 293}
time: {end: 200, steps: 100, initial: 293}
truth:
  boundary:
    left: {flux: 3e4*exp(-((t - 100)/25)^2)}
noise: {sigma: 0.05, replicates: 10}
formulation: [inputs, mixed]
rule: [evidence, morozov, leave-one-out]
exclude: [{formulation: mixed, rule: [evidence, leave-one-out]}]
prior: mean # for mixed
probes:
  heat_in: {flux: left}
