# How well does heat cross a bolted joint?
# A heater of known power warms 8 mm of steel, which is bolted to 12 mm of aluminium on a water-cooled plate.
# The readings are simulated, with a conductance of 4,000 W/m²K and a transfer of 1,200 W/m²K to the water.
#
#   morozov run studies/joint/study.yaml
#   morozov field joint --out joint.png

name: joint
problem: heat
domain:
  layers: [{name: steel, thickness: 8}, {name: aluminium, thickness: 12}]
  unit: mm
  sensors: [{name: hot, x: 6 ± 0.1}, {name: cold, x: 11 ± 0.1}]
temperature: celsius
equation:
  conductivity: {steel: 45 ± 2, aluminium: 167 ± 5}
  capacity: {steel: 3.7e6 ± 3%, aluminium: 2.42e6 ± 3%}
contact:
  joint: {between: [steel, aluminium], conductance: about 1000}
boundary:
  left: {flux: {column: heater}}
  right: {transfer: about 500, ambient: 18}
time: {initial: 18}
data: {file: logger.csv, sigma: 0.03}
