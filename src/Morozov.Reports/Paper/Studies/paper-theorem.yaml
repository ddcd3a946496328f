# Fig. 2: does E(epsilon) rise from the orthogonal part of the data to their norm, as Theorem 2.1 says?
# Half of delta is put orthogonal to the range of the operator.
name: paper-theorem
domain: {shape: exterior, fraction: 2/5, h: 1/20}
solution: 1 - x^3 + 3*x*y^2
noise: {model: split, delta: 0.1, perp: 0.5}
curve: {from: 1e-8, to: 1e4, points: 97}
