# A twin experiment of docs/trust.md. CoverageTests holds the page to its results.
solution: [cubic, exponential]
smoothness: [0, 0.3]
noise: {level: 5%, replicates: 20}
