# Not in the paper: Fig. 12's last column with a smoothness term, and with an ε that needs no noise level.
name: paper-ours
domain:
  shape: five-disks
  fraction: 2/5
  h: 1/30
solution: [cubic, exponential]
noise:
  level: 5%
  scale: [whole-domain, observed]
  replicates: 20
smoothness: [0, 0.3]
rule: [morozov, leave-one-out]
exclude: [{solution: exponential, noise.scale: whole-domain}]
