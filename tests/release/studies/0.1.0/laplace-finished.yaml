# Three statuses, and enough nodes and replicates for the last to be solved in a partial spectral basis.
domain: {shape: five-disks, fraction: 0.3, h: 1/20}
noise: {level: [0, 5%, 100000%], replicates: 4}
curve: {from: 1e-5, to: 1, points: 3}
