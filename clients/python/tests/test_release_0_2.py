"""A program written against version 0.2, which every later release must run. Never edit it: add another."""

import pytest

import isostat
from isostat import axis, body, constraint, coupling, cylinder, design, drive, plane, sketch, slide, sphere, turn

X, Z = (1, 0, 0), (0, 0, 1)
NUT = coupling("nut", [turn("bearing", 36), slide("rail", -360)])
MOTOR = drive("motor", [turn("bearing")])
BODIES = [body("base", grounded=True), body("screw"), body("carriage", position=(0, 30, 0))]
JOINTS = [
    constraint("bearing", "hinge", ("base", "screw"), axis((0, 0, 0), X)),
    constraint("rail", "slider", ("base", "carriage"), axis((0, 30, 0), X), limits={"slide": (-2, 3)}),
]
CRANK = sketch.sketch(
    elements=[sketch.line(id="crank", start=(0, 0), end=(5, 0))],
    constraints=[sketch.constraint("pivot", "coincident", "crank.start", "origin")],
    unit="mm",
)


def test_builders():
    assert body("a", intended=True) == {"id": "a", "intended": True}
    keys = {"sense": "aligned", "side": "front", "clearance": 0.5, "intended": True, "suppressed": True}
    assert constraint("c", "distance", ("a", "b"), **keys).items() >= keys.items()
    assert sphere(centre=(0, 0, 1), radius=2) == {"point": [0, 0, 1], "radius": 2}
    assert cylinder(through=(0, 0, 1), direction=X, radius=-2) == {**axis((0, 0, 1), X), "radius": -2}
    tab = constraint("c", "width", ("a", "b"), plane((0, 0, 0), Z, width=4))
    assert tab["geometry"][0] == {"point": [0, 0, 0], "normal": [0, 0, 1], "width": 4}
    terms = [turn(joint="j", factor=2), slide(joint="k", factor=3)]
    assert terms == [
        {"joint": "j", "coordinate": "turn", "factor": 2},
        {"joint": "k", "coordinate": "slide", "factor": 3},
    ]
    keys = {"id": "s", "terms": terms, "label": "S", "suppressed": True}
    assert (coupling(**keys, intended=True), drive(**keys)) == ({**keys, "intended": True}, keys)
    stage = design(BODIES, JOINTS, couplings=[NUT], drives=[MOTOR], unit="mm", clearance=0.1, world=True)
    assert (stage["couplings"], stage["drives"], stage["unit"], stage["clearance"]) == ([NUT], [MOTOR], "mm", 0.1)
    assert stage["constraints"][1] == isostat.from_world(constraint=JOINTS[1], bodies=BODIES)
    assert stage["constraints"][1]["geometry"][1]["point"] == [0, 0, 0]


def test_a_machine(client):
    stage = client.open(design(BODIES, JOINTS, world=True))
    stage.add_coupling(coupling=NUT, if_revision=stage.revision)
    stage.add_drive(drive=MOTOR, if_revision=stage.revision)
    assert stage.report()["placed"]["actuation"]["driven"] == 1
    assert stage.sweep(id="rail", coordinate="slide", start=-1, end=9)["range"] == pytest.approx([-1, 3], abs=1e-3)
    assert stage.drag(body="carriage", point=(0, 0, 0), target=(10, 30, 0))["distance"] == pytest.approx(7, abs=1e-3)
    stage.remove_drive(id="motor", if_revision=stage.revision)
    stage.remove_coupling(id="nut", if_revision=stage.revision)
    stage.add_constraint({**JOINTS[0], "id": "again"})
    stage.edit(stage.plan()["edits"])
    assert (stage.wait().dof, stage.report()["placed"]["redundant"]) == (2, [])


def test_sketch_builders(client):
    elements = [
        sketch.point(id="p", at=(1, 1)),
        sketch.circle(id="c", centre=(0, 0), radius=1),
        sketch.arc(id="a", centre=(0, 0), start=(2, 0), end=(0, 2)),
        sketch.ellipse(id="e", centre=(0, 0), vertex=(3, 0), radius=1),
        sketch.spline(id="s", poles=[(0, 0), (1, 2), (3, 0)], degree=2),
    ]
    assert client.check_sketch(source=sketch.sketch(elements), only=None)["dof"] == 2 + 3 + 5 + 5 + 6


def test_a_sketch(client):
    with client.open_sketch(source=sketch.sketch()) as crank:
        assert isinstance(crank, isostat.SketchDocument)
        crank.replace(source=CRANK, if_revision=crank.revision)
        length = sketch.constraint("long", "length", "crank", value=5)
        assert crank.probe(constraint=length)["effect"] == "defining"
        crank.add(length)
        assert crank.drag(point="crank.end", to=(6, 8))["at"] == pytest.approx([3, 4], abs=1e-3)
        crank.edit(edits=[{"op": "removeConstraint", "id": "long"}], if_revision=crank.revision)
        assert crank.sketch() == CRANK
        crank.add(*crank.advice()["finish"])
        assert crank.wait(timeout=60) == crank.verdict
        assert crank.report()["state"] == "fully-defined"


@pytest.fixture
def pair(server):
    with isostat.connect(port=server.port) as first, isostat.connect(port=server.port) as second:
        yield first, second


def test_a_shared_sketch(pair, verdicts):
    owner, other = pair
    crank = owner.open_sketch(CRANK, uri="team:crank", shared=True, on_verdict=verdicts)
    joined = other.join_sketch(uri=crank.uri, on_verdict=None)
    joined.add(sketch.constraint("flat", "horizontal", "crank"))
    assert verdicts.until(lambda verdict: verdict.dof != 2).dof == 1
    joined.close()


def test_watching(pair):
    owner, watcher = pair
    owner.open(design(BODIES, JOINTS, world=True), uri="stage", shared=True)
    owner.open_sketch(CRANK, uri="crank", shared=True)
    for watched in watcher.join("stage", watch=True), watcher.join_sketch("crank", watch=True):
        assert watched.wait().dof == 2
        with pytest.raises(isostat.Refused):
            watched.edit([{"op": "removeConstraint", "id": "pivot"}])
