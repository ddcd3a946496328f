problem: cauchy
domain: {observed: bottom, h: 1/6}
noise: {level: {from: 1%, to: 10%, log: true}}
sample: {method: sobol, points: 2, seed: 3}
curve: {from: 1e-5, to: 1, points: 3}
