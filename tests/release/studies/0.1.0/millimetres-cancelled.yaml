# A length enters the norms of each problem in its own way.
problem: [laplace, cauchy, heat]
domain: {mesh: plate.msh, observed: [window, rim, window]}
zip: [problem, observed]
time: {end: 600, steps: 2}
solution: 20 + x^2/4000
source: -1/2000
flux: x/2000*floor(x/200)
noise: {level: 1%, model: correlated, length: 20, replicates: 2}
curve: {from: 1e-3, to: 100, points: 3}
