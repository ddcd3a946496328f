# A study recovers a solution from noisy observations, for every combination of the values below.
# Any value but the name and the replicates may be a list [a, b], and any number a range {from: a, to: b, points: n}.
# Numbers may be written 0.05, 5e-2, 5% or 1/20. Every key is optional.

# name: my-study            # the default is the name of this file
problem: laplace            # laplace | cauchy | heat

domain:
  shape: five-disks         # the observed part of the unit square: disk | exterior | five-disks
  fraction: [1/5, 2/5]      # its share of the area
  h: 1/20                   # the mesh size
  # For cauchy, in place of shape and fraction:
  # observed: bottom+left
  # For your own mesh, in place of all three:
  # mesh: plate.msh         # from Gmsh, ParaView, Abaqus and others
  # observed: sensors       # a region or boundary, by name or number

solution: cubic             # cubic | exponential | a formula such as x^2 - y^2

noise:
  level: {from: 1%, to: 10%, points: 3, log: true}
  model: uniform            # uniform | gaussian | correlated | split
  seed: 1
  replicates: 20            # noise draws for each combination

# For your own measurements, in place of noise; solution is then optional:
# data:
#   file: data.csv          # columns x, y, value, and t for heat
#   sigma: 0.005            # the deviation of one reading; without it, the readings tell

# For heat:
# time: {end: 0.5, steps: 8}   # with measurements, the default is their span and spacing

# For a real part, add unit: mm to domain, perhaps with sensors: sensors.csv in place of observed, and:
# equation: {conductivity: 45, capacity: 3.8e6}
# boundary: {sides: {flux: 0}, channel: {transfer: 4000, ambient: 293}}   # what is not listed is unknown
# unknown: {chip: {source: die, length: uniform}}                         # any further unknowns
# tolerance: 10%            # how well the conductivities, capacities and transfers are known
# probes: {hot_spot: {max: cavity}, heat_in: {flux: cavity}}

# formulation: mixed        # inputs | mixed; the default is inputs with data, truth or sensors, and else the paper's mixed
projector: none             # for mixed: none | mean | admissible | natural
# rule: morozov             # morozov | leave-one-out | fixed | l-curve | quasi-optimality | oracle; inputs defaults to evidence
