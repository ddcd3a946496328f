name: beam
operator:
  observation: observation.mtx.gz
  equation: equation.mtx.gz
  load: load.mtx.gz
  equation_norm: equation_norm.mtx.gz
  exact: exact.mtx.gz
data: {file: data.txt, delta: 0.6}
projector: mean
