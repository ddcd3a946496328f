# Where should a fourth thermocouple go?
# A twin experiment: the top of a steel bar takes a known, uneven heat flux, and the study then recovers it from noisy sensors.
# The error is taken on that top, where no sensor can be.
#
#   morozov run studies/placement.yaml

name: placement
domain:
  box: {x: 100, y: 30}
  unit: mm
  h: 2.5
  sensors:
    - {x: 10, y: 22}
    - {x: 40, y: 22}
    - {x: 90, y: 22}
    - {x: [25, 55, 65, 75], y: [22, 27]}
equation: {conductivity: 45}
boundary:
  left+right: {flux: 0}
  bottom: {transfer: 2000, ambient: 293}
truth:
  boundary:
    top: {flux: 2e4 + 1e5*exp(-((x - 65)/15)^2)}
noise: {sigma: 0.2, replicates: 20}
target: top
probes:
  hot_spot: {max: top}
