name: pct-head-csv
domain: {mesh: ../files/mesh.msh, observed: window}
data: {file: pct-head.csv}
