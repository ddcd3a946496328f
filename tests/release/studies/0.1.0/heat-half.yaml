problem: heat
domain:
  rectangles: [{x: 0.5, y: 0.5, width: 0.6, height: 0.6}]
  h: 1/5
time: {end: 0.5, steps: 3}
solution: t*x^2 + y
source: x^2 - 2*t
noise: {level: 2%, model: [uniform, correlated], replicates: 2}
projector: [none, mean]
curve: {from: 1e-5, to: 1, points: 3}
