# Figs. 13 and 14: with and without the admissible projector, on the same noise draws.
name: paper-admissible
domain: {shape: five-disks, fraction: 2/5, h: 1/30}
solution: cubic
noise:
  level: [2%, 5%, 10%]
  scale: [whole-domain, observed]
  replicates: 100
projector: [none, admissible]
constraint: admissible # also measured on the solution that does not impose it
modes: 5
