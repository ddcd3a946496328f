problem: cauchy
domain: {observed: bottom, h: 1/6}
solution: x^2 + y*exp(x)
source: -2 - y*exp(x)
flux: -exp(x)
noise: {level: 2%, model: gaussian, replicates: 2}
projector: [none, mean]
method: [auto, dual-gradient]
curve: {from: 1e-5, to: 1, points: 3}
