# What is gained by making the solution meet some constraints exactly?
# modes has no effect on none and mean, so this is six scenarios, not eight.
# All see the same noise draws.
#
#   morozov run studies/projectors.yaml

name: projectors
domain:
  shape: five-disks
  h: 1/30
solution: cubic
noise:
  level: 10%
  scale: whole-domain
  replicates: 20
projector: [none, mean, admissible, natural]
modes: [4, 8]
