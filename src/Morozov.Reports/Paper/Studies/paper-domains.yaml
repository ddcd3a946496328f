# Figs. 1 and 3 to 11: two solutions, observed on three sets of equal area.
name: paper-domains
domain:
  shape: [disk, exterior, five-disks]
  fraction: 2/5
  h: 1/30
solution: [cubic, exponential]
noise:
  level: 10%
  scale: [whole-domain, observed]
  replicates: 100
