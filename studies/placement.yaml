# Where should three thermocouples go?
# A twin experiment: the top of a steel bar takes a known, uneven heat flux, and the study then recovers it from noisy sensors.
# The error is taken on that top, where no sensor can be. The search tries 80 placements, and gives more draws of noise
# only to those that may be the best.
#
#   morozov run studies/placement.yaml
#   morozov plot placement

name: placement
domain:
  box: {x: 100, y: 30}
  unit: mm
  h: 2.5
  sensors:
    - {x: {from: 5, to: 95}, y: {from: 5, to: 27}}
    - {x: {from: 5, to: 95}, y: {from: 5, to: 27}}
    - {x: {from: 5, to: 95}, y: {from: 5, to: 27}}
temperature: kelvin
equation: {conductivity: 45}
boundary:
  left+right: {flux: 0}
  bottom: {transfer: 2000, ambient: 293}
truth:
  boundary:
    top: {flux: 2e4 + 1e5*exp(-((x - 65)/15)^2)}
noise: {sigma: 0.2, replicates: {until: 2%, at_most: 1000}}
target: top
probes:
  hot_spot: {max: top}
search: {minimise: error_target_rms, scenarios: 80}
