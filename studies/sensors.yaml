# Where should a second sensor go?
# A strip on the left is observed already.
# A disk is tried at 16 places, spread by a Sobol sequence.
#
#   morozov run studies/sensors.yaml

name: sensors
domain:
  rectangles:
    - {x: 0.15, y: 0.5, width: 0.1, height: 0.6}
  disks:
    - x: {from: 0.4, to: 0.8}
      y: {from: 0.2, to: 0.8}
      radius: 0.12
  h: 1/20
solution: exponential
noise:
  level: 2%
  replicates: 20
sample:
  method: sobol
  points: 16
