# plate.msh is the tutorial's plate, meshed coarsely and scaled to 200 by 100. camera.csv holds the solution with noise, off the nodes.
domain: {mesh: plate.msh, observed: window}
data: {file: camera.csv, sigma: 0.05}
solution: 20 + (x^2 - y^2)/4000
tau: [1.1, 2]
projector: [none, mean, admissible]
modes: 2
curve: {from: 1e-3, to: 100, points: 3}
#first exclude: {tau: 2}
