problem: heat
domain: {shape: disk, h: 1/4}
time: {end: 0.25, steps: [2, 8]}
solution: exp(-2*t)*sin(x + 0.3)*cos(y)
noise: {level: 3%, model: gaussian}
rule: [morozov, fixed, quasi-optimality]
epsilon: 1e-2
curve: {from: 1e-5, to: 1, points: 3}
#first exclude: {time.steps: 8}
