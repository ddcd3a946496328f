problem: heat
domain: {shape: exterior, fraction: 0.6, h: 1/4}
time: {end: 1, steps: 2}
solution: x^2 + 2*t
noise: {level: {from: 1%, to: 9%, step: 8%}}
curve: {from: 1e-5, to: 1, points: 3}
