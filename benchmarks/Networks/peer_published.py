"""Prints the processor seconds of one epoch of a published network, in its authors' code.

Arguments: the authors' repository, the network's name, a file of doubles, a file of int32 labels, and a sample's shape.
"""
import sys
import time
import warnings
from types import SimpleNamespace
from typing import Any

import numpy as np
import torch

VALIDATING = 100


def matt() -> tuple[Any, Any]:
    from mAtt.mAtt import mAtt_mamem
    from mAtt.optimizer import MixOptimizer
    model = mAtt_mamem(7)
    return model, MixOptimizer(torch.optim.Adam(model.parameters(), lr=5e-3, weight_decay=0.1))


def rresnet(metric: str) -> tuple[Any, Any]:
    from geoopt.optim import RiemannianSGD
    from spnn.models.spdresnet import RResNet
    model = RResNet(SimpleNamespace(architecture=[63, 33], class_num=45, ResBlockMetric=metric))
    return model, RiemannianSGD(model.parameters(), lr=5e-2)


def spdnet_mlr() -> Any:
    from spnn.models.spdnet import SPDNet
    return SPDNet(SimpleNamespace(
        architecture=[63, 33], class_num=45, classifier="SPDMLR", clf_metric="LCM", clf_power=0.25))


def rmlr(metric: str) -> Any:
    from Geometry.spd.spd_matrices import SPDMatrices
    from RieNets.spdnets.models.spdnet import SPDNet

    # The heads PCM and BWCM call this, and the repository lacks it.
    SPDMatrices.diag_function = lambda self, lower, mode, power: lower.diagonal(dim1=-2, dim2=-1) ** power
    return SPDNet(SimpleNamespace(
        dataset="FPHA", architecture=[63, 33], class_num=45, classifier="SPDMLR", metric=metric,
        power=0.75 if metric == "PCM" else 1.0, alpha=1.0, beta=0.0))


def build(name: str) -> tuple[Any, Any]:
    if name == "MAtt":
        return matt()
    torch.set_default_dtype(torch.float64)
    family, _, metric = name.partition("-")
    if family == "RResNet":
        return rresnet(metric)
    from geoopt.optim import RiemannianAdam
    model = spdnet_mlr() if family == "SPDNetMLR" else rmlr(metric)
    return model, RiemannianAdam(model.parameters(), lr=1e-2, amsgrad=True)


def epoch_seconds(name: str, x: Any, y: Any) -> float:
    """MAtt's epoch ends with its validation, one trial at a time, as in its authors' loop."""
    model, optimizer = build(name)
    x = x.to(torch.get_default_dtype()).unsqueeze(1)
    training = len(x) - VALIDATING if name == "MAtt" else len(x)
    times = []
    for _ in range(3):
        start = time.process_time()
        model.train()
        for rows in torch.randperm(training).split(64 if name == "MAtt" else 30):
            optimizer.zero_grad()
            torch.nn.functional.cross_entropy(model(x[rows]), y[rows]).backward()
            optimizer.step()
        model.eval()
        with torch.no_grad():
            for row in range(training, len(x)):
                model(x[row:row + 1])
        times.append(time.process_time() - start)
    return min(times[1:])


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    torch.set_num_threads(1)
    torch.manual_seed(0)
    repository, network, values, labels, *shape = sys.argv[1:]
    sys.path.insert(0, repository)
    samples = torch.from_numpy(np.fromfile(values)).reshape(-1, *map(int, shape))
    print(epoch_seconds(network, samples, torch.from_numpy(np.fromfile(labels, np.int32)).long()))
