# A steady part with sensors, probes and three frames, of which one lacks a reading.
domain: {box: {x: 40, y: 20}, unit: mm, h: 5, sensors: sensors.csv}
equation: {conductivity: [45, 50]}
boundary:
  top: {flux: 0}
  bottom: {flux: 0}
  right: {value: 300}
data: {file: frames.csv, sigma: 0.05}
prior: mean
probes:
  face: {max: left}
  heat_in: {flux: left}
  middle: {at: {x: 20, y: 10}}
curve: {from: 1e-5, to: 1, points: 3}
#first exclude: {conductivity: 50}
