# How much of the square must be observed to recover a harmonic function?
# Five disks cover a share alpha of it, and the noise is 5%.
# This is Fig. 12 of Bourgeois and Dardé (2022).
#
#   morozov run studies/alpha.yaml

name: alpha
problem: laplace
domain:
  shape: five-disks
  fraction: [1/5, 1/4, 1/3, 2/5]
  h: 1/30
solution: cubic
noise:
  level: 5%
  scale: whole-domain # the scale that reproduces the paper's tables
  replicates: 100
