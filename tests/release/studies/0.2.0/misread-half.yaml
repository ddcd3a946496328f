# The flagged row is taken for a reading, as release 0.1.0 took it.
domain: {shape: disk, h: 1/4}
data: {file: camera.csv, sigma: 0.05, revision: 0}
tau: [1, 1.5]
curve: {from: 1e-5, to: 1, points: 3}
#first exclude: {tau: 1.5}
