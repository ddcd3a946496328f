# How fast does the error fall with the noise?
# Five disks cover 40% of the square. This is Fig. 14 of Bourgeois and Dardé (2022).
#
#   morozov run studies/noise-level.yaml

name: noise-level
problem: laplace
domain:
  shape: five-disks
  fraction: 2/5
  h: 1/30
solution: cubic
noise:
  level: [2%, 5%, 10%]
  scale: whole-domain # the scale that reproduces the paper's tables
  replicates: 100
