domain:
  disks: [{x: 0.4, y: 0.6, radius: 0.3}]
  rectangles: [{x: 0.5, y: 0.25, width: 1, height: 0.3}]
  h: 1/6
solution: x^2 + sin(2*y)
source: 4*sin(2*y) - 2
noise: {level: 3%, model: [gaussian, correlated, split], length: 0.2, perp: 0.4, seed: 7}
constraint: admissible
modes: 3
rule: [morozov, fixed, l-curve, quasi-optimality, oracle]
tau: 1.05
epsilon: 1e-3
curve: {from: 1e-5, to: 1, points: 3}
#first exclude: {rule: [morozov, l-curve, quasi-optimality, oracle]}
