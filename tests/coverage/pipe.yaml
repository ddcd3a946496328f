# A twin experiment of docs/trust.md. CoverageTests holds the page to its results.
domain: {mesh: ../../studies/tutorial/plate.msh, unit: mm, observed: window}
solution: 293.15 - 10*log(hypot(x - 155, y - 50)/200)
noise: {sigma: 0.05, replicates: 20}
tau: 1.1
prior: mean
smoothness: [0, 0.3]
