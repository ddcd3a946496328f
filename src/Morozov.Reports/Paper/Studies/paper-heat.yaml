# The heat problem of section 4.3: no initial or boundary values, only a set watched over time.
name: paper-heat
problem: heat
domain:
  shape: [disk, exterior]
  fraction: 2/5
  h: 1/12
time: {end: 0.5, steps: 8}
solution: exp(-2*t)*sin(x + 0.3)*cos(y)
noise:
  level: [1%, 2%, 5%, 10%]
  replicates: 5
curve: {from: 1e-6, to: 1e2, points: 33}
