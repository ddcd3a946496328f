# The heat equation: recover a temperature from a disk watched over time,
# with no initial or boundary values.
#
#   morozov run studies/heat.yaml

name: heat
problem: heat
domain:
  shape: disk
  h: 1/10
time:
  end: 0.5
  steps: 8
solution: exp(-2*t)*sin(x + 0.3)*cos(y)
noise:
  level: [1%, 5%, 10%]
  replicates: 5
