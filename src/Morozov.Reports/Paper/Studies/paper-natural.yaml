# Figs. 15 and 16: with and without the natural projector, on the same noise draws.
name: paper-natural
domain: {shape: five-disks, fraction: 2/5, h: 1/30}
solution: cubic
noise:
  level: [2%, 5%, 10%]
  scale: [whole-domain, observed]
  replicates: 100
projector: [none, natural]
constraint: natural # also measured on the solution that does not impose it
modes: 5
