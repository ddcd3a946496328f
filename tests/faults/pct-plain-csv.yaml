name: pct-plain-csv
domain: {mesh: ../files/mesh.msh, observed: window}
data: {file: pct-plain.csv}
