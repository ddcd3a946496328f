name: day1904
problem: heat
time: {end: 82800, steps: 23}
domain: {mesh: ../files/mesh.msh, sensors: data}
data: {file: day1904.xlsx, sigma: 0.02}
