# The Cauchy problem of section 4.2. No flux crosses the bottom, the left or the right side, so any of them may be observed.
name: paper-cauchy
problem: cauchy
domain:
  observed: [bottom, bottom+left, bottom+left+right]
  h: 1/30
solution: cos(pi*x)*cosh(pi*y)/cosh(pi)
noise:
  level: [0.5%, 1%, 2%, 5%, 10%]
  replicates: 50
