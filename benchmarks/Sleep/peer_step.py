"""Processor seconds of one training step of SPDTransNet with L = 21, from its authors' blocks, on one thread.

    OPENBLAS_NUM_THREADS=1 peer_step.py WINDOWS

MathieuSeraphim/SPDTransNet (893f354) must be on PYTHONPATH.
Its Lightning wrapper, which only calls these blocks, is not needed.
"""
import importlib
import sys
import time
import types

import torch

# The authors' helpers import this for reading their settings files, which are not read here.
settings = types.ModuleType("jsonargparse")
vars(settings)["ArgumentParser"] = None
sys.modules.setdefault("jsonargparse", settings)


def block(folder: str, name: str) -> torch.nn.Module:
    module = importlib.import_module(f"_4_models._4_1_sequence_based_models.{folder}.{name}")
    return getattr(module, name)()


embed = block(
    "data_formatting_block.SPD_from_EEG_data_reformatting",
    "VectorizedSPDFromEEGDataMultichannelSuccessionReformattingBlock",
)
intra = block(
    "intra_element_block.Transformer_based_feature_extraction",
    "TransformerBasedSPDSequenceToSmallerFeaturesSequenceIntraElementBlock",
)
inter = block(
    "inter_element_block.Transformer_based_feature_comparison",
    "TransformerBasedSPDLearnablePositionalEncodingSequenceToSequenceInterElementBlock",
)
head = block(
    "classification_block.classification_from_sequence_central_feature",
    "CentralGroupOfFeaturesInSequenceClassificationBlock",
)

torch.set_num_threads(1)
encoder = {"vector_size": 351, "encoder_feedforward_dimension": 1035, "encoder_dropout_rate": 0.1}
embed.setup(45, 30, 7, 351)
intra.setup(
    sequence_length=21,
    number_of_vectors_per_element=210,
    number_of_output_features=10,
    number_of_encoder_heads=9,
    number_of_encoder_layers=5,
    **encoder,
)
inter.setup(sequence_length=210, number_of_encoder_heads=3, number_of_encoder_layers=4, **encoder)
head.setup(210, 351, 5, list(range(100, 110)), 1035, 0.1)
model = torch.nn.Sequential(embed, intra, inter, head)
optimizer = torch.optim.Adam(model.parameters(), 5.8e-5, eps=1e-7, weight_decay=1e-5)

windows = int(sys.argv[1])
tokens = torch.randn(windows, 7, 21, 30, 45)
stages = torch.randint(5, (windows,))
for _ in range(2):
    start = time.process_time()
    optimizer.zero_grad()
    torch.nn.functional.cross_entropy(model(tokens), stages, label_smoothing=0.1).backward()
    optimizer.step()
print(time.process_time() - start)
