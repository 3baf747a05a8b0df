"""PySCF's objects are read in the right orbitals, or not in silence."""

import numpy as np
import pytest

from cvforms import InputError, ReadingWarning, RealSpaceState
from tests.peers.test_real_space import molecule, pyscf

pytestmark = [pytest.mark.peer, pytest.mark.filterwarnings("error::cvforms.ReadingWarning")]
read, from_orbitals = RealSpaceState.from_pyscf, RealSpaceState.from_orbitals
H2, LIH = "H 0 0 0; H 0 0 0.740848", "Li 0 0 0; H 0 0 1.6"


def h2(**options):
    return molecule(H2, **options).RHF().run()


def lih():
    return molecule(LIH, "6-31g").RHF()


def lithium():
    return molecule("Li", "6-31g", spin=1)


def fci(*arguments, **options):
    return pyscf("fci").FCI(*arguments).run(**options)


def changed(solver, **attributes):
    vars(solver).update(attributes)
    return solver


def assert_same(state, other, within=1e-3):
    assert state.nelec == other.nelec
    r = np.random.default_rng(0).normal(0, 1, (50, sum(state.nelec), 3))
    expected = abs(other.psi(r))
    assert abs(state.psi(r)) == pytest.approx(expected, abs=within * expected.max())


def test_a_vector_in_lowdins_orbitals():
    hf = h2()
    orbitals = pyscf("lo").orth_ao(hf.mol, "lowdin")
    solver = fci(hf, orbitals)
    state = from_orbitals(hf.mol, orbitals, solver.ci, (1, 1))
    assert state.weights()[0].weight == pytest.approx(0.9825, abs=0.003)
    assert_same(state, read(hf, fci(hf)))
    with pytest.warns(ReadingWarning, match="no eigenvector"):
        from_orbitals(hf.mol, hf.mo_coeff, solver.ci, (1, 1))


@pytest.mark.parametrize(
    "other",
    [
        lambda hf: pyscf("lo").orth_ao(hf.mol, "lowdin"),
        lambda hf: hf.mo_coeff[:, ::-1],
        lambda hf: hf.mo_coeff[:, [0, 2, 1, *range(3, 10)]],
        lambda hf: hf.mo_coeff * [1, -1, *[1] * 8],
        lambda hf: hf.mol.RKS().run().mo_coeff,
        lambda hf: hf.CASSCF(2, 2).run().mo_coeff,
    ],
    ids=["lowdin", "reversed", "swapped", "one sign", "DFT", "CASSCF"],
)
def test_a_vector_in_other_orbitals(other):
    hf = h2()
    solver = fci(hf, other(hf))
    with pytest.raises(InputError, match=r"solver found -1\.163.*from_orbitals"):
        read(hf, solver)
    with pytest.warns(ReadingWarning, match="no eigenvector"):
        read(hf, solver.ci)


def test_an_eigenvector_with_another_energy():
    hf = molecule("H", spin=1).ROHF().run()
    with pytest.warns(ReadingWarning, match="solver found -0.499"):
        read(hf, fci(hf, hf.mo_coeff[:, ::-1]))


@pytest.mark.parametrize("penalty", [False, True])
def test_a_ci_solver_does_not_follow_the_natural_orbitals(penalty):
    cas = h2().CASCI(10, 2)
    (cas.fix_spin_(ss=0) if penalty else cas).run(natorb=True)
    assert_same(read(cas), read(cas._scf, fci(cas._scf)))
    with pytest.raises(InputError, match="natorb"):
        read(cas, cas.fcisolver)


@pytest.mark.parametrize("charge", [0, 1])
def test_a_vector_over_complex_orbitals(charge):
    """With one electron, the energy is the same in the real ones."""
    hf = h2(symmetry=True, charge=charge, spin=charge)
    cas = hf.CASCI(10, 2 - charge)
    cas.fcisolver = pyscf("fci.direct_spin1_cyl_sym").FCI(hf.mol)
    cas.fcisolver.wfnsym = "E1ux" if charge else "A1g"
    with pytest.raises(InputError, match="complex orbitals"):
        read(cas.run())


def test_orbitals_that_were_changed_after_the_run():
    hf = h2()
    cas, cisd, other = hf.CASSCF(2, 2).run(), hf.CISD().run(), pyscf("lo").orth_ao(hf.mol)
    for solver in (cas, cisd):
        with pytest.raises(InputError, match="other orbitals"):
            read(changed(solver, mo_coeff=other))
    with pytest.warns(ReadingWarning, match="RHF found -1.128"):
        read(changed(hf, mo_coeff=other))


def test_a_flat_vector_with_the_spins_turned_over():
    hf = lithium().ROHF().run()
    with pytest.warns(ReadingWarning, match="`nelec`"):
        read(hf, fci(hf).ci.ravel(), nelec=(1, 2))


def with_ecp():
    return molecule("Na 0 0 0; H 0 0 1.9", "lanl2dz", ecp={"Na": "lanl2dz"}).RHF()


def with_charge():
    return pyscf("qmmm").mm_charge(lih(), [(0, 0, 4.0)], [0.5])


@pytest.mark.parametrize(
    "make",
    [
        lih,
        lambda: lih().density_fit("weigend"),
        lambda: lih().x2c(),
        lambda: lih().x2c().density_fit("weigend"),
        lambda: lih().newton(),
        lambda: lih().PCM(),
        lambda: molecule(LIH, "6-31g", symmetry=True).RHF(),
        lambda: lithium().ROHF(),
        lambda: molecule("Li", "6-31g", spin=-1).ROHF(),
        lambda: lithium().UHF(),
        lambda: lithium().UHF().density_fit("weigend"),
        lambda: molecule("H", spin=1).UHF(),
        lambda: molecule(H2, charge=1, spin=1).UHF().PCM(),
        with_ecp,
        with_charge,
    ],
)
def test_a_sound_state_gets_no_warning(make):
    hf = make().run()
    solver, nelec = fci(hf), hf.mol.nelec
    states = [read(hf), read(hf, solver), read(hf, solver.ci), read(hf, fci(hf.mol, hf.mo_coeff))]
    assert [state.nelec for state in states] == [nelec] * 4
    assert_same(read(changed(hf.copy(), converged=False)), states[0])


def averaged():
    return lih().run().CASSCF(2, 2).state_average_([0.5, 0.5])


def penalized():
    cas = h2().CASCI(2, 2).fix_spin_(shift=0.01, ss=0)
    cas.fcisolver.nroots = 2
    return cas


def of_two_spins():
    cas = lih().run().CASSCF(2, 2)
    solvers = [pyscf("fci.direct_spin1").FCI(cas.mol).set(spin=spin) for spin in (0, 2)]
    return pyscf("mcscf").state_average_mix_(cas, solvers, [0.5, 0.5])


@pytest.mark.parametrize(
    "make",
    [
        lambda: lih().density_fit("weigend").run().CASSCF(2, 2),
        lambda: pyscf("mcscf").DFCASCI(lih().run(), 4, 2, "weigend"),
        lambda: pyscf("mcscf").approx_hessian(lih().run().CASSCF(2, 2), "weigend"),
        lambda: lih().x2c().run().CASSCF(2, 2).set(natorb=True, frozen=1),
        lambda: pyscf("solvent").PCM(lih().run().CASSCF(2, 2)),
        lambda: pyscf("solvent").ddCOSMO(lih().PCM().run().CASCI(4, 2)),
        lambda: molecule(LIH, "6-31g").RKS().run().CASCI(4, 2),
        lambda: with_ecp().run().CASCI(4, 2),
        lambda: with_charge().run().CASCI(4, 2),
        lambda: lih().run().CASSCF(2, 2).state_specific_(1),
        lambda: pyscf("mcscf").UCASSCF(molecule(LIH, "6-31g").UHF().run(), 2, 2),
    ],
)
def test_a_sound_active_space_gets_no_warning(make):
    cas = make().run()
    assert_same(read(cas), read(cas, cas.ci))


@pytest.mark.parametrize(
    "make", [averaged, penalized, of_two_spins, lambda: h2().CISD().set(nroots=2)]
)
def test_each_root(make):
    solver = make().run()
    spins = [read(solver, root=root).weights(100)[0].spin for root in (0, 1)]
    assert spins == [0, 0 if hasattr(solver, "e_corr") else 1]
    with pytest.raises(InputError, match="root=0 to 1"):
        read(solver)
    with pytest.raises(InputError, match="among the 2 roots"):
        read(solver, root=2)


def test_the_roots_of_full_ci():
    hf = h2()
    solver = fci(hf, nroots=3)
    for given in (solver, solver.ci):
        assert_same(read(hf, given, root=2), read(hf, solver.ci[2]))
    with pytest.raises(InputError, match="one state"):
        read(hf, root=1)


def test_full_ci_needs_only_the_orbitals_of_its_scf():
    mol = molecule("B", "sto-3g", spin=1)
    for hf in (pyscf("scf.addons").frac_occ(mol.ROHF()), pyscf("scf.addons").frac_occ(mol.UHF())):
        assert read(hf.run(), fci(hf)).nelec == (3, 2)
    hf = h2()
    for other in (hf.mol.RKS().run(), hf.mol.RHF().run(max_cycle=1)):
        assert_same(read(other, fci(other)), read(hf, fci(hf)))


def test_a_solver_that_was_given_no_constant():
    hf = h2()
    cas = hf.CASCI(10, 2)
    solver = pyscf("fci.direct_spin1").FCI()
    solver.kernel(cas.get_h1eff()[0], cas.get_h2eff(), 10, 2)
    assert_same(read(hf, solver), read(hf, fci(hf)))


def test_cisd_is_full_ci_for_two_electrons_outside_its_core():
    hf = h2()
    assert_same(read(pyscf("ci").CISD(hf).run()), read(hf, fci(hf)))
    for hf in (lih().run(), molecule(LIH, "6-31g").UHF().run()):
        assert_same(read(hf.CISD(frozen=1).run()), read(lih().run().CASCI(10, 2).run()), 0.01)
    hf = lithium().ROHF().run()
    assert_same(read(pyscf("ci").CISD(hf).run()), read(hf, fci(hf)))


def test_zeros_from_symmetry_do_not_pass_for_a_truncation():
    mol = pyscf("gto").M(atom="H 0 0 0; H 0 0 4", unit="bohr", basis="sto-3g", verbose=0)
    hf = mol.RHF().run()
    vector = fci(hf).ci.round(12)
    from_orbitals(mol, hf.mo_coeff, vector, (1, 1))
    with pytest.warns(ReadingWarning, match="no eigenvector"):
        from_orbitals(mol, pyscf("lo").orth_ao(mol, "lowdin"), vector, (1, 1))


def test_several_roots_given_as_one_vector():
    hf = h2()
    with pytest.raises(InputError, match="3 roots"):
        from_orbitals(hf.mol, hf.mo_coeff, fci(hf, nroots=3).ci, (1, 1))


def test_a_truncated_vector_is_sound():
    hf = molecule("Be", "6-31g").RHF().run()
    cisd = hf.CISD().run()
    assert_same(read(hf, cisd.to_fcivec(cisd.ci)), read(cisd))


def test_only_the_occupied_orbitals():
    hf = lithium().UHF().run()
    whole, occupied = read(hf), (hf.mo_coeff[0][:, :2], hf.mo_coeff[1][:, :1])
    assert_same(from_orbitals(hf.mol, occupied, 1, (2, 1)), whole)
    for converged in (True, False):
        changed(hf, mo_coeff=occupied, mo_occ=(np.ones(2), np.ones(1)), converged=converged)
        assert_same(read(hf), whole)


def test_an_rohf_with_more_down_electrons():
    expected = read(molecule("Li", "6-31g", spin=-1).ROHF().run())
    assert_same(read(lithium().ROHF().run(nelec=(1, 2))), expected)
    assert_same(read(lithium().ROHF().run(), nelec=(1, 2)), expected)
    with pytest.raises(InputError, match="has 2 up and 1 down"):
        read(lithium().ROHF().run(), nelec=(3, 0))


@pytest.mark.parametrize(
    ("make", "options", "stop"),
    [
        (lih, {}, "max_cycle"),
        (lambda: lithium().ROHF(), {}, "max_cycle"),
        (lambda: lithium().UHF(), {}, "max_cycle"),
        (lambda: lih().run().CASSCF(2, 2), {}, "max_cycle_macro"),
        (lambda: lih().run().CASSCF(2, 2), {"natorb": True}, "max_cycle_macro"),
        (lambda: lih().run().CASSCF(2, 2), {"chk_ci": True}, "max_cycle_macro"),
        (lambda: lih().run().CASSCF(2, 2), {"chk_ci": True, "natorb": True}, "max_cycle_macro"),
        (averaged, {}, "max_cycle_macro"),
        (averaged, {"chk_ci": True}, "max_cycle_macro"),
    ],
)
def test_a_checkpoint_file(make, options, stop, tmp_path):
    file = str(tmp_path / "saved.chk")
    solver = make().run(chkfile=file, **options)
    assert_same(read(make().update_from_chk(file), root=0), read(solver, root=0))
    make().run(chkfile=file, **{stop: 1}, **options)
    with pytest.raises(InputError, match="not converged"):
        read(make().update_from_chk(file), root=0)


def test_a_checkpoint_of_another_root(tmp_path):
    file = str(tmp_path / "saved.chk")
    lih().run().CASSCF(2, 2).state_specific_(1).run(chkfile=file, chk_ci=False)
    with pytest.raises(InputError, match="chk_ci"):
        read(lih().run().CASSCF(2, 2).update_from_chk(file))


@pytest.mark.parametrize("cart", [False, True])
def test_a_molden_file(cart, tmp_path):
    hf, file = molecule(LIH, cart=cart).RHF().run(), str(tmp_path / "saved.molden")
    pyscf("tools.molden").from_scf(hf, file)
    mol, _, orbitals, occupations = pyscf("tools.molden").load(file)[:4]
    assert_same(read(changed(mol.RHF(), mo_coeff=orbitals, mo_occ=occupations)), read(hf))
    cas = hf.CASCI(4, 2).run()
    assert_same(from_orbitals(mol, orbitals, cas.ci, (1, 1), ncore=1, ncas=4), read(cas))


def test_orbitals_of_another_method():
    dft = molecule(H2).RKS().run()
    with pytest.warns(ReadingWarning, match="do not solve this RHF"):
        state = read(changed(dft.mol.RHF(), mo_coeff=dft.mo_coeff, mo_occ=dft.mo_occ))
    assert_same(state, from_orbitals(dft.mol, dft.mo_coeff[:, :1], 1, (1, 1)))


def test_more_orbitals_of_one_spin():
    hf = h2()
    orbitals, vector = (hf.mo_coeff, hf.mo_coeff[:, :1]), np.eye(10)[0]
    assert_same(from_orbitals(hf.mol, orbitals, vector, (1, 1)), read(hf))
    with pytest.warns(ReadingWarning, match="no eigenvector"):
        from_orbitals(hf.mol, orbitals, np.ones(10), (1, 1))


@pytest.mark.parametrize("digits", [3, 4, 6])
def test_rounded_orbitals(digits):
    hf = h2()
    solver = fci(hf)
    alone, full = read(hf), read(hf, solver)
    changed(hf, mo_coeff=hf.mo_coeff.round(digits))
    assert_same(read(hf), alone, 0.01)
    assert_same(read(changed(hf, converged=False)), alone, 0.01)
    assert_same(read(hf, solver), full, 0.01)
    assert_same(read(hf, solver.ci.astype(np.float32) * 1j), full, 0.01)
    with pytest.raises(InputError, match="more digits"):
        read(changed(hf, mo_coeff=hf.mo_coeff.round(1)))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"mol": "He"}, "PySCF molecule"),
        ({"mo_coeff": np.eye(4)}, "5 basis functions"),
        ({"mo_coeff": None}, "`mo_coeff`"),
        ({"mo_coeff": np.ones(5)}, "`mo_coeff`"),
        ({"nelec": (1, 0)}, "`ncore`"),
        ({"nelec": 2}, "pair"),
        ({"ncas": 6}, "cannot hold"),
        ({"ncore": -1}, "ncore must be 0 or more"),
        ({"ci": 1}, "occupied orbitals"),
        ({"ci": np.eye(2)}, "`ncas`"),
    ],
)
def test_bad_orbitals(change, words):
    hf = helium()
    size = np.shape(change.get("mo_coeff", hf.mo_coeff))[-1:] or (5,)
    given = {"mol": hf.mol, "mo_coeff": hf.mo_coeff, "ci": np.eye(*size), "nelec": (1, 1)}
    with pytest.raises(InputError, match=words):
        from_orbitals(**given | change)


def test_a_vector_with_other_spins_than_the_molecules():
    hf = molecule("H 0 0 0; H 0 0 1", "6-31g").RHF().run()
    solver, cas = pyscf("fci").FCI(hf).run(spin=2), hf.CASCI(4, 2)
    cas.fcisolver.spin = 2
    states = (
        RealSpaceState.from_pyscf(hf, solver),
        RealSpaceState.from_pyscf(hf, solver.ci, nelec=(2, 0)),
        RealSpaceState.from_pyscf(cas.run()),
    )
    assert [(state.nelec, state.weights(100)[0].spin) for state in states] == [((2, 0), 1)] * 3
    with pytest.raises(InputError, match="`nelec`"):
        RealSpaceState.from_pyscf(hf, solver.ci)
    assert RealSpaceState.from_pyscf(hf, pyscf("fci").FCI(hf).run()).nelec == (1, 1)


def test_orbitals_of_another_geometry_are_refused():
    hf = molecule("H 0 0 0; H 0 0 0.7", "6-31g").RHF().run()
    hf.mol.set_geom_("H 0 0 0; H 0 0 0.8")
    with pytest.raises(InputError, match="geometry"):
        RealSpaceState.from_pyscf(hf)


def test_one_of_several_roots():
    cas = molecule("He").RHF().run().CASCI(5, 2)
    cas.fcisolver.nroots = 2
    cas.run()
    with pytest.raises(InputError, match="several roots"):
        RealSpaceState.from_pyscf(cas)
    spins = [RealSpaceState.from_pyscf(cas, vector).weights(100)[0].spin for vector in cas.ci]
    assert spins == [0, 1]


def test_a_kohn_sham_determinant_is_named_as_such():
    with pytest.warns(ReadingWarning, match="Kohn-Sham"):
        assert RealSpaceState.from_pyscf(molecule("He").RKS().run()).nelec == (1, 1)


def periodic():
    cell = pyscf("pbc.gto").M(atom="He", a=np.eye(3) * 4, basis="sto-3g", verbose=0)
    return [pyscf("pbc.scf").RHF(cell)]


def helium():
    return molecule("He").RHF().run()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (periodic, "periodic"),
        (lambda: [molecule("He").RHF()], "not converged"),
        (lambda: [molecule("Be").RHF().run(max_cycle=1)], "not converged"),
        (lambda: [helium().CASSCF(2, 2)], "not converged"),
        (lambda: [helium().CASCI(2, 2)], "not converged"),
        (lambda: [molecule("C").RHF().run()], "limit of N = 5"),
        (lambda: [molecule("He").GHF().run()], "mix the spins"),
        (lambda: [helium().CCSD().run()], "CCSD is not read"),
        (lambda: [pyscf("fci").FCI(helium()).run()], "is not read"),
        (lambda: [molecule("He")], "Mole is not read"),
        (lambda: [helium(), np.ones(24)], r"\(5, 5\)"),
        (lambda: [helium(), np.zeros((5, 5))], "zero"),
        (lambda: [helium(), pyscf("fci").FCI(helium()).kernel()], "an energy and a vector"),
        (lambda: [helium(), 1], "`root`"),
        (lambda: [helium(), "vector"], "array of numbers"),
        (lambda: [helium(), pyscf("fci").FCI(helium())], "not converged"),
        (lambda: [helium().CISD()], "not converged"),
        (lambda: [molecule("He", "aug-cc-pv5z").RHF().run().CISD().run()], "62 orbitals"),
        (
            lambda: [
                molecule("Be").RHF().run().CASSCF(4, 2).run(max_cycle_macro=1, max_stepsize=1e-3)
            ],
            "not converged",
        ),
        (lambda: [molecule("He").GHF().run().CISD().run()], "mix the spins"),
        (lambda: [molecule("He").GHF().x2c().run()], "mix the spins"),
        (lambda: [pyscf("x2c").UHF(molecule("He")).run()], "mix the spins"),
        (lambda: [changed(helium(), mo_occ=np.array([1.0, 1, 0, 0, 0]))], "fractional"),
        (lambda: [pyscf("scf.addons").frac_occ(molecule("B", spin=1).UHF()).run()], "fractional"),
    ],
)
def test_bad_objects(arguments, words):
    with pytest.raises(InputError, match=words):
        RealSpaceState.from_pyscf(*arguments())


def test_the_occupied_orbitals_of_an_open_shell():
    hf = lithium().ROHF().run()
    occupied = hf.mo_coeff[:, :2]
    assert_same(from_orbitals(hf.mol, occupied, 1, (2, 1)), read(hf))
    assert_same(from_orbitals(hf.mol, occupied, 1, (1, 2)), read(hf, nelec=(1, 2)))
    assert_same(from_orbitals(hf.mol, hf.mo_coeff, 1, (1, 0), ncore=1, ncas=1), read(hf))


def test_a_solver_with_its_own_orbitals_is_asked_for_alone():
    hf = h2()
    cisd = hf.CISD().run()
    for solver in (cisd, hf.CASSCF(2, 2).run()):
        with pytest.raises(InputError, match="Give it alone"):
            read(hf, solver)
    with pytest.raises(InputError, match="give the CISD object") as caught:
        read(hf, cisd.ci)
    assert "nelec" not in str(caught.value)
