# How does an oil cool a hot part, at each temperature of its surface?
# A nickel alloy rod of 12.5 mm drops from 850 °C into oil at 50 °C, with one thermocouple on its axis.
# The readings are simulated, with an h that rises from 350 W/m²K under vapour to 3,900 at 520 °C, where the oil boils.
#
#   morozov run studies/quench/study.yaml
#   morozov probes quench --probe h --against surface --out quench.png

name: quench
problem: heat
domain:
  box: {x: 6.25}
  unit: mm
  symmetry: cylinder
  sensors: [{name: core, x: 0}]
temperature: celsius
equation:
  conductivity: {table: conductivity.csv}
  capacity: 3.75e6 + 1650*u
time: {initial: 850}
data: {file: logger.csv, sigma: 0.2}
tolerance: 5%
probes:
  h: {transfer: right, ambient: 50}
  surface: {mean: right}
