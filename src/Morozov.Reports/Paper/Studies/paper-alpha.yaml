# Fig. 12: the error against the observed share of the square.
name: paper-alpha
domain:
  shape: five-disks
  fraction: [1/5, 1/4, 1/3, 2/5]
  h: 1/30
solution: cubic
noise:
  level: 5%
  scale: [whole-domain, observed]
  replicates: 100
