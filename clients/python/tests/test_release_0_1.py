"""A program written against version 0.1, which every later release must run. Never edit it: add another."""

import json
import os

import pytest

import isostat
from isostat import axis, body, constraint, design, plane, point

HINGE = constraint("low", "revolute", ("frame", "door"), axis((0, 0, 0), (0, 0, 1)))
DOOR = design([body("frame", grounded=True), body("door")], [HINGE])


def test_builders():
    turn = {"w": 1, "x": 0, "y": 0, "z": 0}
    assert body(id="a", grounded=True, position=(1, 2, 3), quaternion=turn, label="A") == {
        "id": "a",
        "label": "A",
        "grounded": True,
        "pose": {"position": [1, 2, 3], "quaternion": turn},
    }
    flat = design(bodies=[body("a", angle=90)], constraints=[], dimension=2)
    assert (flat["dimension"], flat["bodies"]) == (2, [{"id": "a", "pose": {"angle": 90}}])
    first, second = point(at=(0, 0, 5)), plane(through=(0, 0, 0), normal=(0, 0, 1))
    kind = "point-plane-distance"
    assert constraint(id="c", kind=kind, bodies=("a", "b"), first=first, second=second, value=5, label="C") == {
        "id": "c",
        "kind": kind,
        "bodies": ["a", "b"],
        "geometry": [{"point": [0, 0, 5]}, {"point": [0, 0, 0], "direction": [0, 0, 1]}],
        "value": 5,
        "label": "C",
    }
    assert axis(through=(0, 0, 0), direction=(0, 0, 1), reference=(1, 0, 0))["reference"] == [1, 0, 0]


def test_edits_and_reads(tmp_path):
    path = tmp_path / "door.isostat.json"
    path.write_text(json.dumps(DOOR))
    with isostat.spawn(program=os.environ["ISOSTAT"], flags=["--max-bodies", "9"]) as client:
        assert isinstance(client, isostat.Client)
        assert client.check(source=isostat.file(path=path))["dof"] == 1
        with client.open(source=design()) as door:
            assert isinstance(door, isostat.Document)
            door.replace(source=DOOR, if_revision=door.revision)
            door.add_body(body=body("key"), if_revision=door.revision)
            door.edit(edits=[{"op": "removeBody", "id": "key"}], if_revision=door.revision)
            again = {**HINGE, "id": "high"}
            assert door.probe(constraint=again)["effect"] == "redundant"
            assert door.add_constraint(constraint=again, if_revision=door.revision)["circuit"] == ["low"]

            verdict = door.wait(timeout=60)
            assert isinstance(verdict, isostat.Verdict)
            assert (verdict, verdict.revision, verdict.dof) == (door.verdict, door.revision, 1)
            assert verdict.summary
            assert "over-defined" in [found["code"] for found in verdict.diagnostics]
            assert door.report()["dof"] == 1
            assert door.explain(id="high")["fixes"]
            assert len(door.motions()["motions"]) == 1
            assert len(door.read(method="circuits", constraint="high")["circuits"]) == 4  # 10 rows, 6 freedoms
            assert all(door.read(method) for method in ("extract", "factors", "pebbles"))

            door.remove_constraint(id="high", if_revision=door.revision)
            assert door.design()["constraints"] == [HINGE]


def test_sharing(serve, verdicts):
    port = serve(ISOSTAT_TOKEN="a token of some length").port
    client = isostat.connect(host="127.0.0.1", port=port, token="a token of some length", patience=1)
    with isostat.connect("127.0.0.1", port, token="a token of some length") as other:
        door = client.open(DOOR, uri="team:door", shared=True, on_verdict=verdicts)
        other.join(uri=door.uri, on_verdict=None).remove_constraint("low")
        assert verdicts.until(lambda verdict: verdict.dof != 1).dof == 6
    door.close()
    client.close()


def test_errors(client, tmp_path):
    door = client.open(DOOR)
    with pytest.raises(isostat.Refused) as refused:
        door.remove_constraint("low", if_revision=door.revision + 1)
    assert (refused.value.code, refused.value.data["revision"]) == (-32012, door.revision)
    with pytest.raises(isostat.ServerNotFound):
        isostat.spawn(tmp_path / "absent")
    for kind in isostat.Refused, isostat.ServerNotFound, isostat.ConnectionLost, isostat.EditsLost:
        assert issubclass(kind, isostat.Error)
    assert isostat.EditsLost("lost", []).edits == []
