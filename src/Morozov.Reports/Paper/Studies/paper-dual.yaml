# The two dual methods of section 5.2 beside the fast path, on the same noise draws.
name: paper-dual
domain: {shape: five-disks, fraction: 2/5, h: 1/30}
solution: cubic
noise:
  level: [2%, 10%]
  scale: whole-domain
  replicates: 2
projector: [none, admissible]
method: [auto, dual-gradient, dual-fixed-point]
