"""Sampled weights of PySCF's states. The peers' Python runs this module for each."""

import json
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import Figure, run

ERROR = 0.003


def figures(scratch: Path, peers_python: str) -> Iterator[Figure]:
    def measured(atom: str, samples: int):
        result = scratch / "weights.json"
        cost = run(peers_python, "-m", "benchmarks.real_space", atom, samples, result)
        return cost, json.loads(result.read_text())

    for atom, name, samples, most in (
        ("Li", "the lithium quartet, by full CI", 7000, 10),
        ("Be", "beryllium in CAS(2,4)", 4000, 120),
        ("B", "boron by ROHF, which has N = 5", 4000, None),
    ):
        cost, found = measured(atom, samples)
        basis = f"{samples:,} samples, {found['blocks']} blocks"
        yield Figure(f"the weights of {name}", found["seconds"], " s", basis, at_most=most)
        yield Figure("their greatest error", found["error"], "", "", at_most=most and ERROR)
        yield Figure("the memory, with PySCF", cost.megabytes, " MB", "", at_most=2000)


def _state(atom: str):
    from pyscf import fci, gto

    from cvforms import RealSpaceState

    options = {"atom": atom, "basis": "cc-pvdz", "verbose": 0}
    if atom == "Be":
        return RealSpaceState.from_pyscf(gto.M(**options).RHF().run().CASSCF(4, 2).run())
    if atom == "B":
        return RealSpaceState.from_pyscf(gto.M(spin=1, **options).ROHF().run())
    hf = gto.M(spin=3, symmetry="D2h", **options).ROHF()
    hf.run(irrep_nelec={"Ag": (2, 0), "B1u": (1, 0)})
    return RealSpaceState.from_pyscf(hf, fci.FCI(hf).kernel()[1])


def _weigh(atom: str, samples: str, result: str) -> None:
    state = _state(atom)
    start = time.perf_counter()
    weights = state.weights(int(samples))
    seconds, error = time.perf_counter() - start, max(block.error for block in weights)
    Path(result).write_text(
        json.dumps({"seconds": seconds, "error": error, "blocks": len(weights)})
    )


if __name__ == "__main__":
    _weigh(*sys.argv[1:])
