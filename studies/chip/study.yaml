# What power does each block of a chip draw, when only its six thermal diodes can be read?
# The log is simulated, and its columns true_core1 to true_memory have the watts that it was made with.
#
#   morozov run studies/chip/study.yaml
#   morozov probes chip --out chip.png

name: chip
problem: heat
domain: {mesh: chip.msh, unit: mm, sensors: diodes.csv}
temperature: celsius
equation: {conductivity: 125 ± 5%, capacity: 1.68e6 ± 2%}
boundary:
  lid: {transfer: 15000 ± 5%, ambient: 40}
  board: {flux: 0}
time: {initial: 40}
data: {file: log.csv, sigma: 0.1}
unknown:
  core1: {source: core1, length: uniform}
  core2: {source: core2, length: uniform}
  graphics: {source: graphics, length: uniform}
  memory: {source: memory, length: uniform}
