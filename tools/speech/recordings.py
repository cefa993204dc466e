"""Reads the recordings, and has PocketSphinx label each 10 ms of them with a phone."""

import pickle
import re
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import soundfile
from pocketsphinx import Decoder
from scipy.signal import resample_poly

from features import HOP, RATE

# In the order of `Viseme::ALL`, which is also that of the network's outputs.
VISEMES = ["SIL", "P B M", "F V", "TH DH", "T D", "K G NG", "CH JH SH ZH", "S Z", "N L", "R ER",
           "AA AE AY AW", "EH AH EY HH", "IH IY Y", "AO OW OY", "UH UW W"]
PHONES = " ".join(VISEMES).split()
VISEME_OF_PHONE = np.array([index for index, group in enumerate(VISEMES) for _ in group.split()])


@dataclass
class Recording:
    speaker: str
    samples: np.ndarray
    phones: np.ndarray
    """An index of PHONES for each frame."""


def load(folder: Path) -> list[Recording]:
    """The labels take minutes, so they are kept in the folder."""
    cache = folder / "labelled.pickle"
    if not cache.exists():
        rows = [line.split("\t") for line in (folder / "transcripts.tsv").read_text().splitlines()]
        with get_context("spawn").Pool(initializer=start_aligner) as pool:
            labelled = pool.starmap(label, [(folder / name, text) for name, text in rows], 20)
        cache.write_bytes(pickle.dumps([one for one in labelled if one is not None]))
    return pickle.loads(cache.read_bytes())


def start_aligner() -> None:
    global aligner
    aligner = Decoder(samprate=RATE, bestpath=False, lm=None, loglevel="FATAL")


def label(path: Path, text: str) -> Recording | None:
    """None where the aligner gives up, as it does on a word that it does not know."""
    samples, rate = soundfile.read(path, dtype="float32")
    samples = resample_poly(samples, RATE, rate)
    pcm = (samples.clip(-1, 1) * 32767).astype("<i2")
    try:
        aligner.set_align_text(" ".join(re.findall(r"[a-z']+", text.lower())))
        decode(pcm)
        aligner.set_alignment()
        decode(pcm)
    except RuntimeError:
        return None
    phones = np.zeros(len(pcm) // HOP, np.int8)
    for word in aligner.get_alignment():
        for phone in word:
            if phone.name in PHONES:
                # The aligner's frames are centred most of a frame later than ours.
                phones[phone.start + 1 : phone.start + phone.duration + 1] = PHONES.index(phone.name)
    return Recording(path.name.split("_")[0], pcm, phones)


def decode(pcm: np.ndarray) -> None:
    aligner.start_utt()
    aligner.process_raw(pcm.tobytes(), full_utt=True)
    aligner.end_utt()
