"""Reads the recordings, and has PocketSphinx label each 10 ms of them with a phone."""

import pickle
import re
from dataclasses import dataclass
from functools import cache
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import soundfile
from pocketsphinx import Decoder
from scipy.signal import resample_poly

from features import HOP, RATE

# In the order of `Viseme::ALL`, which is also that of the network's outputs.
VISEMES = ["SIL", "P B M", "F V", "TH DH", "T D", "K G NG", "CH JH SH ZH", "S Z", "N L", "R ER",
           "AA AE AY AW", "EH AH EY HH", "IH IY Y", "AO OW OY", "UH UW W"]  # fmt: skip
PHONES = " ".join(VISEMES).split()
VISEME_OF_PHONE = np.array([index for index, group in enumerate(VISEMES) for _ in group.split()])
IS_VOWEL = VISEME_OF_PHONE >= VISEMES.index("R ER")


@dataclass
class Recording:
    speaker: str
    samples: np.ndarray
    phones: np.ndarray
    """An index of PHONES for each frame."""

    @property
    def is_a_learner(self) -> bool:
        """speechocean762's speakers, whose names start with "so", are learners of English."""
        return self.speaker.startswith("so")

    def between(self, first: int, last: int) -> "Recording":
        """The bounds are in frames."""
        return Recording(self.speaker, self.samples[first * HOP : last * HOP], self.phones[first:last])


def load(folder: Path) -> list[Recording]:
    """The labels take minutes, so they are kept in the folder."""
    kept = folder / "labelled.pickle"
    if not kept.exists():
        rows = [line.split("\t") for line in (folder / "transcripts.tsv").read_text().splitlines()]
        with get_context("spawn").Pool() as pool:
            labelled = pool.starmap(label, [(folder / name, text) for name, text in rows], 20)
        kept.write_bytes(pickle.dumps([one for one in labelled if one is not None]))
    return pickle.loads(kept.read_bytes())


@cache
def shared_aligner() -> Decoder:
    """Each process makes one."""
    return Decoder(samprate=RATE, bestpath=False, lm=None, loglevel="FATAL")


def label(path: Path, text: str) -> Recording | None:
    """None where the aligner gives up, as it does on a word that it does not know."""
    samples, rate = soundfile.read(path, dtype="float32")
    samples = resample_poly(samples, RATE, rate)
    pcm = (samples.clip(-1, 1) * 32767).astype("<i2")
    aligner = shared_aligner()
    try:
        aligner.set_align_text(" ".join(re.findall(r"[a-z']+", text.lower())))
        decode(aligner, pcm)
        aligner.set_alignment()
        decode(aligner, pcm)
    except RuntimeError:
        return None
    phones = np.zeros(len(pcm) // HOP, np.int8)
    for word in aligner.get_alignment():
        for phone in word:
            if phone.name in PHONES:
                # The aligner's frames are centred most of a frame later than ours.
                phones[phone.start + 1 : phone.start + phone.duration + 1] = PHONES.index(phone.name)
    return Recording(path.name.split("_")[0], pcm, phones)


def decode(aligner: Decoder, pcm: np.ndarray) -> None:
    aligner.start_utt()
    aligner.process_raw(pcm.tobytes(), full_utt=True)
    aligner.end_utt()
