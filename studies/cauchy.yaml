# The Cauchy problem: recover a harmonic function from its values on
# insulated sides of the square. The solution has no flux through the bottom
# or the left side, so either or both may be observed.
#
#   morozov run studies/cauchy.yaml

name: cauchy
problem: cauchy
domain:
  observed: [bottom, bottom+left]
  h: 1/30
solution: cos(x)*cosh(y)
noise:
  level: {from: 0.1%, to: 10%, points: 3, log: true}
  replicates: 20
