name: pct-head
domain: {mesh: ../files/mesh.msh, observed: window}
data: {file: pct-head.xlsx}
