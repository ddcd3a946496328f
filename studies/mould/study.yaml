# How hot is the cavity of a mould, and how much heat does it give?
# Twelve thermocouples sit in a steel block with a water channel. Nothing is known on the cavity's wall.
# The readings are simulated, for three moulding cycles, with 400, 500 and 600 W flowing in.
#
#   morozov run studies/mould/study.yaml
#   morozov field mould --frame hot --out mould.png

name: mould
domain:
  mesh: mould.msh
  unit: mm
  sensors: thermocouples.csv
temperature: kelvin
equation: {conductivity: 45}
boundary:
  sides: {flux: 0}
  channel: {transfer: 4000, ambient: 293}
data: {file: readings.csv, sigma: 0.2}
probes:
  hot_spot: {max: cavity}
  heat_in: {flux: cavity}
