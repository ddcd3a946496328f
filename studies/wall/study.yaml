# How much heat enters a wall that no sensor can touch?
# A torch plays on the left face of 12 mm of steel. One thermocouple sits 4 mm inside, and the right face is cooled by air.
# The logger's readings are simulated, and its column "torch" has the flux that they were made with.
#
#   morozov run studies/wall/study.yaml
#   morozov probes wall --out wall.png
#   morozov probes wall --against face --out loop.png

name: wall
problem: heat
domain:
  box: {x: 12}
  unit: mm
  h: 0.5
  sensors: [{name: steel, x: 4}]
temperature: kelvin
equation: {conductivity: 16, capacity: 3.9e6}
boundary:
  right: {transfer: 40, ambient: {column: air}}
time: {initial: 293}
data: {file: logger.csv, sigma: 0.05}
probes:
  heat_in: {flux: left}
  face: {max: left}
