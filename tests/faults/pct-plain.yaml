name: pct-plain
domain: {mesh: ../files/mesh.msh, observed: window}
data: {file: pct-plain.xlsx}
