# The coarse mesh is solved in a complete spectral basis, and the fine one by Lanczos.
domain: {shape: [disk, exterior], h: [1/8, 1/20]}
noise: {level: 2%, scale: [observed, whole-domain], replicates: 2}
projector: [none, mean, admissible, natural]
modes: 3
method: [auto, dual-gradient, dual-fixed-point]
curve: {from: 1e-5, to: 1, points: 3}
zip: [shape, h, noise.scale]
exclude:
  - {shape: exterior, method: [dual-gradient, dual-fixed-point]}
  - {projector: [mean, natural], method: [dual-gradient, dual-fixed-point]}
