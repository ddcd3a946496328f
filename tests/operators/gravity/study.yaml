name: gravity
operator:
  observation: observation.mtx.gz
  observation_norm: observation_norm.mtx.gz
  exact: exact.mtx.gz
data: {file: data.txt, sigma: 0.025}
