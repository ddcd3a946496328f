"""Optuna's default sampler on the unit cube, for a function that the caller evaluates.

    tpe.py DIMENSION TRIALS SEEDS

For each seed from 1, and each trial, it prints a point and reads the value there.
"""
import sys

import optuna


def minimise(dimension: int, trials: int, seed: int) -> None:
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed))
    for _ in range(trials):
        trial = study.ask()
        print(*(trial.suggest_float(f"x{axis}", 0, 1) for axis in range(dimension)), flush=True)
        study.tell(trial, float(input()))


def main() -> None:
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    dimension, trials, seeds = (int(word) for word in sys.argv[1:])
    for seed in range(1, seeds + 1):
        minimise(dimension, trials, seed)


if __name__ == "__main__":
    main()
