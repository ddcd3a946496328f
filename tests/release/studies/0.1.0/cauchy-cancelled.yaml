problem: cauchy
domain: {observed: [bottom, bottom+left], h: [1/6, 1/20]}
zip: [observed, h]
solution: cos(2*x)*cosh(2*y)
noise: {delta: 0.01, model: correlated}
rule: [morozov, l-curve, oracle]
curve: {from: 1e-5, to: 1, points: 3}
#first exclude: {observed: bottom+left}
