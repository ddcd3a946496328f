name: tomography
operator:
  observation: observation.mtx.gz
  solution_norm: solution_norm.mtx.gz
  exact: exact.mtx.gz
data: {file: data.txt, level: 3%}
