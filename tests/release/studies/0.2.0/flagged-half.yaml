# A row is flagged as bad, so the scenarios are stored with data.revision: 1.
domain: {shape: disk, h: 1/4}
data: {file: camera.csv, sigma: 0.05}
tau: [1, 1.5]
curve: {from: 1e-5, to: 1, points: 3}
#first exclude: {tau: 1.5}
