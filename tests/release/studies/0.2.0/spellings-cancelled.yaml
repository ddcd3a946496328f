# Constants that are stored as formulas, and a curve that may end.
problem: heat
domain: {shape: disk, h: 1/4}
time: {end: 0.25, steps: 2}
solution: x^2/4 + t
source: 1/2
noise: {level: 3%, replicates: 2}
curve: {from: auto, to: 1, points: 3}
