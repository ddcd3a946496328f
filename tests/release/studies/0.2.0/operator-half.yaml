operator: {observation: blur.mtx, exact: exact.mtx}
noise: {level: 2%, model: gaussian, replicates: 2}
rule: [morozov, leave-one-out]
probes:
  peak: {index: 3}
curve: {from: 1e-5, to: 1, points: 3}
