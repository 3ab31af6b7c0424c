"""TSMNet as its authors train it, as an external model. PYTHONPATH must lead to rkobler/TSMNet and geoopt."""
import copy
import json
import sys
from pathlib import Path
from types import SimpleNamespace
from typing import Any
from unittest.mock import MagicMock

import numpy as np
import torch
from sklearn.model_selection import train_test_split

EPOCHS = 50
DOMAINS_PER_BATCH = 5
TRIALS_PER_DOMAIN = 10


def authors_classes() -> tuple[Any, Any, Any]:
    """The model, its momentum schedule and its batch sampler, none of which needs the libraries around them."""
    for name in ["skorch", "skorch.callbacks", "omegaconf.dictconfig", "library.utils.moabb", "datasetio.eeg.moabb"]:
        sys.modules[name] = MagicMock(Callback=type("Callback", (), {"initialize": lambda self: self}))
    from library.utils.torch import StratifiedDomainSampler
    from spdnets.batchnorm import MomentumBatchNormScheduler
    from spdnets.models import TSMNet
    return TSMNet, MomentumBatchNormScheduler, StratifiedDomainSampler


def main(folder: Path) -> None:
    from geoopt.optim import RiemannianAdam
    tsmnet, scheduler_class, sampler_class = authors_classes()
    run = json.loads((folder / "run.json").read_text())
    torch.manual_seed(run["seed"])
    np.random.seed(run["seed"])
    train, test = np.load(folder / "train.npz"), np.load(folder / "test.npz")
    subjects = np.unique(np.concatenate([train["subject"], test["subject"]]))

    def inputs(samples: Any) -> tuple[Any, Any]:
        signals = torch.tensor(samples["X"] * run["parameters"]["input_scale"], dtype=torch.float32)
        return signals, torch.tensor(np.searchsorted(subjects, samples["subject"]))

    x, domains = inputs(train)
    y = torch.tensor(train["y"]).long()
    strata = (y + len(run["classes"]) * domains).numpy()
    fitting, validating = train_test_split(np.arange(len(y)), test_size=0.2, stratify=strata, random_state=run["seed"])

    model = tsmnet(temporal_filters=4, bnorm="spddsbn", nclasses=len(run["classes"]), nchannels=x.shape[1],
                   nsamples=x.shape[2], domains=torch.arange(len(subjects)), device=torch.device("cpu"))
    frame = model.spdnet[0].W
    others = [weight for weight in model.parameters() if weight is not frame]
    optimizer = RiemannianAdam([{"params": others, "weight_decay": 1e-4}, {"params": [frame]}], lr=1e-3)
    batch_size = DOMAINS_PER_BATCH * TRIALS_PER_DOMAIN
    scheduler = scheduler_class(epochs=EPOCHS - 10, bs=TRIALS_PER_DOMAIN, bs0=batch_size, tau0=0.85).initialize()
    scheduler.on_train_begin(SimpleNamespace(module_=model))
    sampler = sampler_class(domains[fitting], domains[fitting], TRIALS_PER_DOMAIN, DOMAINS_PER_BATCH)

    def loss_of(rows: Any) -> Any:
        return torch.nn.functional.cross_entropy(model(x[rows], domains[rows])[0], y[rows])

    best_loss, best_state = float("inf"), None
    for _ in range(EPOCHS):
        scheduler.on_epoch_begin(None)
        model.train()
        for rows in fitting[[int(row) for row in sampler]].reshape(-1, batch_size):
            optimizer.zero_grad()
            loss_of(rows).backward()
            optimizer.step()
        model.eval()
        with torch.no_grad():
            loss = loss_of(validating).item()
        if loss < best_loss:
            best_loss, best_state = loss, copy.deepcopy(model.state_dict())

    model.load_state_dict(best_state)
    x, domains = inputs(test)
    model.domainadapt_finetune(x, None, domains, None)
    with torch.no_grad():
        np.savez(folder / "predictions.npz", probabilities=model(x, domains)[0].softmax(1).numpy())


if __name__ == "__main__":
    main(Path(sys.argv[-1]))
