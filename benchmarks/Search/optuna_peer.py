"""Runs Optuna's TPE with its defaults, one trial at a time. It writes each point, and reads the value back."""
import json
import sys

import optuna


def minimise(domain: list[list[float]], seed: int, trials: int) -> None:
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed))
    for _ in range(trials):
        trial = study.ask()
        point = [trial.suggest_float(f"x{axis}", low, high) for axis, (low, high) in enumerate(domain)]
        print(json.dumps(point), flush=True)
        study.tell(trial, float(sys.stdin.readline()))


def main() -> None:
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    print(optuna.__version__, flush=True)
    while line := sys.stdin.readline():
        minimise(**json.loads(line))


if __name__ == "__main__":
    main()
