# How does Morozov's choice of epsilon compare with its rivals, on the same noise draws?
# The oracle knows the exact solution, so no rule can do better.
#
#   morozov run studies/rules.yaml

name: rules
domain:
  shape: five-disks
  h: 1/20
solution: cubic
noise:
  level: 5%
  model: gaussian
  replicates: 20
rule: [morozov, l-curve, quasi-optimality, fixed, oracle]
tau: [1, 1.1] # for morozov
epsilon: 1e-4 # for fixed
