# Does it matter where the observed area lies?
# A central disk, the outside of a disk, and five disks each cover 40% of the square.
#
#   morozov run studies/domains.yaml

name: domains
domain:
  shape: [disk, exterior, five-disks]
  fraction: 2/5
  h: 1/30
solution: [cubic, exponential]
noise:
  level: 10%
  scale: whole-domain
  replicates: 20
