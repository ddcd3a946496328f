# Plane elasticity, which Morozov does not assemble: what load bends a clamped plate, if a camera follows markers on its lower half?
# make_matrices.py writes the files. The true load is 2,000 N.
#
#   morozov run studies/elasticity/study.yaml
#   morozov table elasticity --columns error_h1_rel,load,load_left
name: elasticity
operator:
  observation: [markers-fine.mtx.gz, markers-coarse.mtx.gz]
  equation: equation.mtx.gz
  equation_norm: equation_norm.mtx.gz
  solution_norm: solution_norm.mtx.gz
  imposed: imposed.mtx.gz
  exact: exact.mtx.gz
noise: {level: [0.1%, 1%], model: gaussian, replicates: 100}
probes:
  load: {weights: load.mtx.gz}
  load_left: {weights: load-left.mtx.gz}
